// A day's superseded vintages. Its latest is in its row.
import { PARTITIONS, toJson } from './format.ts';
import type { Table } from './table.ts';
import type { Vintage } from './vintage-types.ts';

export async function keepVintage(table: Table, series: string, date: string, vintage: Vintage): Promise<void> {
  await table.create({ pk: PARTITIONS.vintages + series, sk: `${date}#${vintage.at}` }, { json: toJson(vintage) });
}

interface Day {
  date: string;
  latest?: Vintage;
}

/** Every vintage of a day, oldest first. */
export async function listVintages(table: Table, series: string, { date, latest }: Day): Promise<Vintage[]> {
  if (!latest) return [];
  const range = { from: `${date}#`, to: `${date}#${latest.at}` };
  const kept = (await table.list<{ json: string }>(PARTITIONS.vintages + series, range)).map(
    ({ json }) => JSON.parse(json) as Vintage,
  );
  // The latest is among them too if its successor is being written.
  return [...kept.filter(({ vintage }) => vintage < latest.vintage), latest];
}

/** The vintage that was a day's latest at `time`. */
export async function vintageAt(table: Table, series: string, day: Day, time: string): Promise<Vintage | undefined> {
  const { date, latest } = day;
  if (!latest || latest.at <= time) return latest;
  if (latest.vintage === 1) return undefined;
  const range = { from: `${date}#`, to: `${date}#${time}`, newestFirst: true, pageSize: 1 };
  for await (const { json } of table.query<{ json: string }>(PARTITIONS.vintages + series, range)) {
    return JSON.parse(json) as Vintage;
  }
  return undefined;
}
