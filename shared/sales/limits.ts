import { InputError } from '../errors.ts';

const MB = 1_000_000;

/** What one file may hold. Each leaves the ingest Lambda inside its 4 GB of disk, 3 GB of memory and 15 minutes. */
export const LIMITS = {
  fileBytes: 2000 * MB,
  /** Of a gzip file, a workbook or a zip archive. */
  unpackedBytes: 4000 * MB,
  /** Past `anyRatioBytes`, a file may unpack to this many times its size. */
  unpackedRatio: 200,
  anyRatioBytes: 50 * MB,
  /** A workbook's shared strings, which are held in memory. */
  workbookTextBytes: 300 * MB,
  rows: 5_000_000,
  rowCharacters: 1_000_000,
  /** In JSON, the distinct keys of the records. */
  columns: 5000,
  /** A run takes one Map item for each, and Step Functions keeps 25,000 events a run. */
  msas: 1000,
};

export type Limits = typeof LIMITS;

export const MAX_FILE_BYTES = LIMITS.fileBytes;

export const formatCount = (count: number): string => count.toLocaleString('en-US');
export const formatBytes = (bytes: number): string =>
  bytes < MB ? `${formatCount(bytes)} bytes` : `${formatCount(Math.ceil(bytes / MB))} MB`;

export function checkFileSize(name: string, bytes: number, limit = MAX_FILE_BYTES): void {
  if (bytes > limit) {
    throw new InputError(`${name} is ${formatBytes(bytes)}, over the limit of ${formatBytes(limit)}. Split it.`);
  }
}
