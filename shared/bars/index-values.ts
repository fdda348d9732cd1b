// What `ppsf index` prints, as markets: one for each MSA.
import * as z from 'zod';
import { group } from 'd3-array';
import { dateOf, DAY_MS, isDate } from '../calendar/days.ts';
import { InputError, messageOf } from '../support/errors.ts';
import type { History } from './history.ts';
import { barsOf, type DatedValue } from './of-values.ts';
import type { Sampling } from './sampling-error.ts';
import type { Row, Sheet } from './sheet.ts';
import { readStamps, type Spelling } from './stamps.ts';

export type BarSettings = Partial<Sampling>;

export const samplingOf = ({ value = 'index', period = 'day' }: BarSettings): Sampling => ({ value, period });

/** A market of one MSA's rows, whose `field` holds the value that `sampling` names. */
export const sampledBars = <Field extends string>(
  msa: string,
  rows: readonly DatedValue<Field>[],
  field: Field,
  sampling: Sampling,
): History => ({ ...barsOf(msa, rows, field, sampling.period), sampling });

interface Value {
  msa: string;
  date: string;
  sales: number;
  value: number | null;
}

const rowSchema = z.object({
  msa: z.string().trim().min(1),
  date: z.string().refine(isDate, 'Expected a date as YYYY-MM-DD'),
  sales: z.number().nonnegative(),
  value: z.number().positive().nullable(),
});

function marketsOf(path: string, values: Value[], settings: BarSettings): History[] {
  if (values.length === 0) throw new InputError(`${path} holds no index values`);
  return [...group(values, ({ msa }) => msa)].map(([msa, rows]) =>
    sampledBars(msa, rows, 'value', samplingOf(settings)),
  );
}

export function readIndexJson(path: string, text: string, settings: BarSettings): History[] {
  const field = samplingOf(settings).value;
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (cause) {
    throw new InputError(`${path} is not valid JSON: ${messageOf(cause)}`, { cause });
  }
  const rows = z.array(z.record(z.string(), z.unknown())).safeParse(json).data;
  if (!rows) throw new InputError(`${path}: expected an array of observations, as from ppsf index --format json`);
  const values = rows.map((row, i) => {
    const parsed = rowSchema.safeParse({ ...row, value: row[field] });
    if (parsed.success) return parsed.data;
    const [
      {
        path: [key],
        message,
      },
    ] = parsed.error.issues;
    throw new InputError(`${path}: observation ${i + 1}, ${key === 'value' ? field : String(key)}: ${message}`);
  });
  return marketsOf(path, values, settings);
}

export function readIndexCsv(sheet: Sheet, header: Row, settings: BarSettings & Spelling): History[] {
  const field = samplingOf(settings).value;
  if (sheet.columnOf(header, ['index', field]) === undefined) {
    sheet.fail(
      header,
      `no column is headed ${field}. Expected what ppsf index prints with --format csv or --format json`,
    );
  }
  const [msa, date, sales, value] = ['msa', 'date', 'sales', field].map((key) => sheet.requireColumn(header, [key]));
  const rows = sheet.body(header);
  const { time } = readStamps(sheet, rows, date, undefined, settings);
  const values = rows.map((row, i) => {
    const parsed = rowSchema.safeParse({
      msa: row.cells[msa],
      date: dateOf(Math.floor(time[i] / DAY_MS)),
      sales: sheet.number(row, sales, 'sales'),
      value: row.cells[value] === '' ? null : sheet.number(row, value, field),
    });
    return parsed.data ?? sheet.fail(row, `expected an MSA, sales of 0 or more, and ${field} over 0`);
  });
  return marketsOf(sheet.path, values, settings);
}
