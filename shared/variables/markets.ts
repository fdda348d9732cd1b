// The stored MSAs and composites as price bars. They close at the values of the API's default view.
import pMap from 'p-map';
import { barsOf, type DatedBars } from '../bars/of-values.ts';
import { END_OF_TIME, START_OF_TIME } from '../calendar/days.ts';
import { compositesOf } from '../composites/composite.ts';
import { LIMITS } from '../indicators/index.ts';
import { firstTouched } from '../ledger/ledger-state.ts';
import type { ValueField } from '../method/observation.ts';
import { viewOf } from '../series/views.ts';
import type { Settings } from '../settings.ts';
import { readCloses, writeCloses, type Closes } from '../store/closes.ts';
import { readLedger } from '../store/ledger.ts';
import { listSeries, type Series } from '../store/series.ts';
import { CONCURRENT } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { queryRows } from '../store/value-rows.ts';

export interface Markets {
  /** Every MSA, even one with no bar. */
  msas: DatedBars[];
  /** The composites, in the order of the settings. */
  indexes: DatedBars[];
}

async function daysFrom(table: Table, id: string, value: ValueField, from: string): Promise<Closes['days']> {
  const days: Closes['days'] = [];
  for await (const row of queryRows(table, id, { from })) {
    const observation = viewOf('default', row)?.observation;
    if (observation) days.push([row.date, observation[value], observation.sales]);
  }
  return days;
}

async function daysOfMsa(table: Table, { id, fitted = 0 }: Series, value: ValueField): Promise<Closes['days']> {
  const stored = await readCloses(table, id);
  const cached = stored?.value === value ? stored : undefined;
  const from = cached
    ? (firstTouched(await readLedger(table, id, { after: cached.sequence })) ?? END_OF_TIME)
    : START_OF_TIME;
  if (cached && from === END_OF_TIME) return cached.days;
  const days = [...(cached?.days ?? []).filter(([date]) => date < from), ...(await daysFrom(table, id, value, from))];
  await writeCloses(table, id, { value, sequence: fitted, days });
  return days;
}

export async function readMarkets(table: Table, settings: Settings): Promise<Markets> {
  const { value, period } = settings.indicators;
  const barsFrom = (id: string, days: Closes['days']): DatedBars =>
    barsOf(
      id,
      days.map(([date, close, sales]) => ({ date, close, sales })),
      'close',
      period,
    );
  const msas = (await listSeries(table)).filter(({ kind }) => kind === 'msa');
  const composites = compositesOf(settings).slice(0, LIMITS.indexes);
  return {
    msas: await pMap(msas, async (msa) => barsFrom(msa.id, await daysOfMsa(table, msa, value)), CONCURRENT),
    indexes: await pMap(
      composites,
      async ({ id }) => barsFrom(id, await daysFrom(table, id, value, START_OF_TIME)),
      CONCURRENT,
    ),
  };
}

/** The MSAs that take part. One with no bar would leave the joint stages no common time. */
export const universeOf = ({ msas }: Markets): DatedBars[] => msas.filter(({ dates }) => dates.length > 0);
