import { today } from '../calendar/days.ts';
import { printable } from '../support/printable.ts';
import { withTable } from './forms/open.ts';
import { withRegularFile } from './forms/regular-file.ts';
import { fileSource } from './forms/source.ts';
import { keepHeapTightFor } from './heap.ts';
import { LIMITS } from './limits.ts';
import type { ReadOptions } from './read-options.ts';
import type { ReadContext, Reading, ReadSettings } from './reading.ts';
import { screenRows } from './rows/screen.ts';
import { DEFAULT_SCREENING_SETTINGS } from './screening-settings.ts';

/** Rises with any change that takes other sales from a file, given the same options. */
export const READER_VERSION = 1;

/**
 * Reads a sales file in any form that docs/sales-files.md lists. It streams, holding only the sales.
 * Throws `InputError` for a file that cannot be read surely, and `NoSalesError` for one with no usable sale.
 */
export function readSalesFile(path: string, options: ReadOptions = {}, context: ReadContext = {}): Promise<Reading> {
  const settings: ReadSettings = {
    ...context,
    name: printable(context.name ?? path),
    screening: context.screening ?? DEFAULT_SCREENING_SETTINGS,
    today: context.today ?? today(),
    limits: { ...LIMITS, ...context.limits },
  };
  const { name, limits } = settings;
  return withRegularFile(path, name, limits, (file) => {
    keepHeapTightFor(file);
    return withTable(fileSource(file, name, limits), file, options, (table) => screenRows(table, options, settings));
  });
}
