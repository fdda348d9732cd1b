import { isBlank, type Row } from '../cell.ts';
import { isDateLike } from '../columns/dates.ts';
import { likeliestColumn } from '../columns/roles.ts';
import type { ReadOptions } from '../read-options.ts';
import { findHeader, headerRank, isWholeHeader, type Header } from './header.ts';
import type { Source } from './source.ts';
import { splitRows } from './split-rows.ts';
import { greatest, sampleOf, usualWidth, widthFault, type Table } from './table.ts';

const DELIMITERS = [',', '\t', ';', '|'];

/** Whether rows one field longer than the header open with a row name, as R writes them. */
function haveRowNames(header: string[], rows: Row[], options: ReadOptions): boolean {
  const [date, area] = [likeliestColumn('date', header, options), likeliestColumn('area', header, options)];
  if (date === undefined || area === undefined) return false;
  const datesAt = (column: number): number => rows.filter(({ cells }) => isDateLike(cells[column])).length;
  // An unquoted 1,500 in every row would also add a field, and would leave 500 under the area's header.
  const isSplitArea = ({ cells }: Row): boolean => /^\d\d?,\d{3}$/.test(`${cells[area]},${cells[area + 1]}`);
  return (
    new Set(rows.map(({ cells }) => cells[0])).size === rows.length &&
    datesAt(date + 1) > 0 &&
    (datesAt(date + 1) > datesAt(date) || !rows.every(({ cells }) => isBlank(cells[header.length]))) &&
    !rows.every(isSplitArea)
  );
}

/** The header, made as wide as the rows where the difference has an innocent cause. */
function fitHeader(header: string[], sample: Row[], options: ReadOptions): { header: string[]; padded: boolean } {
  const width = usualWidth(sample) ?? header.length;
  const usual = sample.filter(({ cells }) => cells.length === width);
  if (width === header.length + 1 && haveRowNames(header, usual, options)) {
    return { header: ['', ...header], padded: false };
  }
  const endBlank = usual.filter(({ cells }) => cells.slice(header.length).every(isBlank));
  if (width > header.length && endBlank.length > usual.length / 2) {
    return { header: [...header, ...Array<string>(width - header.length).fill('')], padded: true };
  }
  return { header: header.slice(width).every(isBlank) ? header.slice(0, width) : header, padded: false };
}

/** Columns that are given by number are found under any delimiter that yields enough of them. Dates tell the right one. */
function hasDates({ cells: header }: Header, rows: Row[], options: ReadOptions): boolean {
  const date = likeliestColumn('date', header.map(String), options);
  return date !== undefined && rows.some(({ cells }) => isDateLike(cells.at(date) ?? ''));
}

/** Text divided by commas, tabs, semicolons or pipes: whichever yields the best header. */
export async function openDelimited(source: Source, options: ReadOptions): Promise<Table | undefined> {
  const trials: { delimiter: string; found: Header; sample: Row[]; isSure: boolean }[] = [];
  for (const delimiter of DELIMITERS) {
    const top = await sampleOf(splitRows(source, delimiter));
    const found = findHeader(top, options);
    if (!found) continue;
    const sample = top.filter(({ line }) => line >= found.firstRowLine);
    const isSure = isWholeHeader(found.cells, options) && hasDates(found, sample, options);
    trials.push({ delimiter, found, sample, isSure });
    if (isSure) break;
  }
  const best = greatest(trials, ({ found, isSure }) => headerRank(found.cells, options) + Number(isSure));
  if (!best) return undefined;
  const { delimiter, found, sample } = best;
  const { header, padded } = fitHeader(found.cells.map(String), sample, options);

  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of splitRows(source, delimiter, header.length)) {
      const below = batch.filter(({ line }) => line >= found.firstRowLine);
      for (const row of below) {
        const { cells } = row;
        if (cells.length !== header.length) row.fault = widthFault(cells, header.length);
        else if (padded && !cells.slice(found.cells.length).every(isBlank)) {
          row.fault = widthFault(cells, found.cells.length);
        }
      }
      yield below;
    }
  }
  return { header, line: found.line, rows };
}
