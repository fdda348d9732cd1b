import { pathToFileURL } from 'node:url';
import { countDays, logsOfDay, type SortedDays } from '../../shared/method/tpl/sorted-days.ts';
import { referencePath } from '../reference.ts';

/** A window as the Powell baselines take it. */
export const asLists = (window: SortedDays) =>
  Array.from({ length: countDays(window) }, (_, day) => logsOfDay(window, day));

/** The reference folder's own Powell fit, which ours must be no slower than. */
export async function referencePowell(): Promise<(days: Float64Array[]) => number> {
  return (await import(pathToFileURL(referencePath('tools/powell-baseline.mjs')).href)).powellFit;
}
