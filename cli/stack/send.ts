// Dropping files, and saying what became of them.
import { dropOf, objectCreatedSchema } from '../../shared/drops/arrival.ts';
import { isHeld } from '../../shared/drops/status.ts';
import type { DropOptions } from '../../shared/sales/drop-options.ts';
import { getDrop, type Drop } from '../../shared/store/drops.ts';
import { uploadDrop } from '../../shared/store/uploads.ts';
import { PpsfError } from '../../shared/support/errors.ts';
import { reportReading } from '../print/reading.ts';
import { followUpload } from './runs.ts';
import type { Target } from './target.ts';

export const describeMsas = (msas: string[]): string => (msas.length > 3 ? `${msas.length} MSAs` : msas.join(', '));

export function requireNotHeld(drop: Drop): void {
  if (!isHeld(drop)) return;
  const { id, heldBecause = [] } = drop;
  const advice = `Let it through with \`ppsf drops release ${id}\`, or withdraw it with \`ppsf drops retract ${id}\`.`;
  throw new PpsfError([`Drop ${id} is held, and has changed nothing.`, ...heldBecause, advice].join('\n'));
}

/** Drops one file and waits for its run. Returns a line that says what it brought, or throws what went wrong. */
export async function dropFile(target: Target, path: string, options: DropOptions): Promise<string> {
  const run = await followUpload(target, target.outputs.DropMachineArn, () => uploadDrop(target.bucket, path, options));
  const { id, arrival } = dropOf(objectCreatedSchema.parse(run.input));
  const withPath = (text: string): string => text.replaceAll(arrival.key, () => path);
  const drop = await getDrop(target.table, id);
  const { reading, msas = [] } = drop ?? {};
  if (reading)
    reportReading(path, { ...reading, examples: reading.examples.map(withPath), notes: reading.notes?.map(withPath) });
  if (run.failure !== undefined) throw new PpsfError(`Drop ${id} failed. ${withPath(run.failure)}`);
  if (drop) requireNotHeld(drop);
  return `${path}: drop ${id}, ${reading?.accepted ?? 0} sales in ${describeMsas(msas)}`;
}

/** Drops files in order. One that fails does not stop the rest. Says whether all went through. */
export async function dropFiles(
  target: Target,
  paths: string[],
  options: DropOptions,
  print: (line: string) => void,
): Promise<boolean> {
  let allWell = true;
  for (const path of paths) {
    try {
      print(await dropFile(target, path, options));
    } catch (error) {
      if (!(error instanceof PpsfError)) throw error;
      console.error(`ppsf: ${error.message}`);
      allWell = false;
    }
  }
  return allWell;
}
