import { renameSync, writeFileSync } from 'node:fs';

/** A reader, or the next start after a kill, finds the old file or the new one, and never a part. */
export function writeJsonFile(path: string, value: unknown): void {
  writeFileSync(`${path}.new`, JSON.stringify(value, null, 2));
  renameSync(`${path}.new`, path);
}
