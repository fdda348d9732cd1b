import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../shared/errors.ts';
import { outputsSchema } from '../outputs.ts';

/** How to reach the stack that is running on a data folder. */
const addressSchema = z.object({ endpoint: z.url({ hostname: /^127\.0\.0\.1$/ }), outputs: outputsSchema });

export type Address = z.infer<typeof addressSchema>;

function runningProcess(directory: string): number | undefined {
  try {
    const pid = Number(readFileSync(join(directory, 'pid'), 'utf8'));
    if (!(pid > 0)) return undefined;
    // Signal 0 is not sent. It throws when there is no such process.
    process.kill(pid, 0);
    return pid;
  } catch {
    return undefined;
  }
}

/** Takes a data folder for this process, and returns how to give it up. */
export function claimDirectory(directory: string): () => void {
  mkdirSync(directory, { recursive: true });
  const pid = runningProcess(directory);
  if (pid) {
    throw new InputError(
      `Process ${pid} is using ${directory}. If that is not ppsf, delete ${join(directory, 'pid')}.`,
    );
  }
  const release = (): void => {
    for (const file of ['address.json', 'pid']) rmSync(join(directory, file), { force: true });
  };
  release();
  writeFileSync(join(directory, 'pid'), String(process.pid), { flag: 'wx' });
  return release;
}

export function writeAddress(directory: string, address: Address): void {
  writeFileSync(join(directory, 'address.json'), JSON.stringify(address, null, 2));
}

export function readAddress(directory: string): Address {
  const path = join(directory, 'address.json');
  if (!runningProcess(directory) || !existsSync(path)) {
    throw new InputError(
      `No local stack is running on ${directory}. Start one with: ppsf local --data-dir ${directory}`,
    );
  }
  return addressSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
}

/** Whether anything has ever been dropped into the stack of this folder. */
export const holdsData = (directory: string): boolean =>
  globSync('s3/buckets/*/objects/*', { cwd: directory }).length > 0;
