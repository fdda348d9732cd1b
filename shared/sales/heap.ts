import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

/** Gzipped, this is about half a million rows. */
const LARGE_FILE_BYTES = 5_000_000;

/**
 * V8 lets its heap grow to four times what is live before it collects again, and its nursery to over 100 MB. That can
 * double the peak for a million rows, so a large file holds both back, for the rest of the process.
 */
export function keepHeapTightFor(path: string): void {
  if (statSync(path).size < LARGE_FILE_BYTES) return;
  setFlagsFromString('--heap-growing-percent=25');
  setFlagsFromString('--semi-space-growth-factor=1');
}
