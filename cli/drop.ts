import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { dropOf, objectCreatedSchema } from '../shared/drops/arrival.ts';
import { InputError, PpsfError } from '../shared/errors.ts';
import { getDrop } from '../shared/store/drops.ts';
import { uploadDrop } from '../shared/store/files.ts';
import { addReadOptions, type ReadFlags, readOptionsOf, reportReading } from './read-files.ts';
import { followUpload } from './runs.ts';
import { addTargetOptions, connect, type Target, type TargetFlags } from './target.ts';

export async function checkFilesExist(paths: string[]): Promise<void> {
  for (const path of paths) {
    const found = await stat(path).catch(() => undefined);
    if (!found?.isFile()) throw new InputError(`${path} is not a file`);
  }
}

/** Drops one file and waits for its run. Returns a line that says what it brought, or throws what went wrong. */
export async function dropFile(target: Target, path: string, options: object): Promise<string> {
  const run = await followUpload(target, target.outputs.DropMachineArn, () => uploadDrop(target.bucket, path, options));
  const { id, arrival } = dropOf(objectCreatedSchema.parse(run.input));
  const withPath = (text: string): string => text.replaceAll(arrival.key, () => path);
  const { reading, msas = [] } = (await getDrop(target.table, id)) ?? {};
  if (reading) reportReading(path, { ...reading, examples: reading.examples.map(withPath) });
  if (run.failure !== undefined) throw new PpsfError(`Drop ${id} failed. ${withPath(run.failure)}`);
  const where = msas.length > 3 ? `${msas.length} MSAs` : msas.join(', ');
  return `${path}: drop ${id}, ${reading?.accepted ?? 0} sales in ${where}`;
}

/** Drops files in order. One that fails does not stop the rest. Says whether all went through. */
export async function dropFiles(
  target: Target,
  paths: string[],
  options: object,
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

export function register(program: Command): void {
  addTargetOptions(addReadOptions(program.command('drop')))
    .description('send sales files to a stack, and wait until their values are stored')
    .argument('<file...>', 'sales files, taken in this order')
    .addHelpText('after', '\nExample:\n  ppsf drop sales.csv --stack ppsf-prod')
    .action(async (paths: string[], flags: ReadFlags & TargetFlags) => {
      const options = readOptionsOf(flags);
      const target = await connect(flags);
      await checkFilesExist(paths);
      if (!(await dropFiles(target, paths, options, console.log))) process.exitCode = 1;
    });
}
