// What a publication would do to every series that it covers. Nothing here writes.
import pMap from 'p-map';
import { min } from 'd3-array';
import { addDays, START_OF_TIME } from '../calendar/days.ts';
import type { LedgerStore } from '../ledger/ledger.ts';
import { assess, waitingOf } from '../publication/gate.ts';
import { coveredBy, occasionOf, seriesInForce, type PublishCommand } from '../publication/plan.ts';
import type { Settings } from '../settings.ts';
import type { Series } from '../store/series.ts';
import type { Table } from '../store/table.ts';
import { withoutWriting } from '../store/unwritten.ts';
import type { Figures } from '../store/vintage-types.ts';
import { compositeDays } from './composite-days.ts';
import { compositesOf, type Composite } from './composite.ts';
import { resolveComposite, waitingForMember } from './standing.ts';

export interface SeriesForecast {
  msa: string;
  /** How many values would become official, the date of the first, and the last. */
  official: number;
  from: string | null;
  last: { date: string; index: number } | null;
  passedOver: string | null;
  waiting: NonNullable<Series['waiting']> | null;
  isFirst: boolean;
  unpauses: boolean;
  /** A composite's. */
  members?: Composite['members'];
}

export const isFirstPublication = ({ published, settled }: Series): boolean => !published && !settled;

function forecastOf(
  series: Series,
  values: Figures[],
  waiting: Series['waiting'],
  passedOver?: string,
): SeriesForecast {
  const last = values.at(-1);
  return {
    msa: series.id,
    official: values.length,
    from: values.at(0)?.date ?? null,
    last: last ? { date: last.date, index: last.index } : null,
    passedOver: passedOver ?? null,
    waiting: waiting ?? null,
    isFirst: isFirstPublication(series),
    unpauses: series.live === false,
  };
}

/** `reached` says how far each MSA of the publication would get. Its values up to there are official, or about to be. */
async function forecastComposite(
  table: Table,
  series: Series,
  wanted: Composite,
  through: string,
  reached: Map<string, string>,
): Promise<SeriesForecast> {
  const resolved = await resolveComposite(table, wanted);
  if ('reason' in resolved)
    return { ...forecastOf(series, [], { from: through, reason: resolved.reason }), members: wanted.members };
  const members = resolved.members.map((one): Series => {
    const date = reached.get(one.id);
    return date ? { ...one, published: { sequence: 0, at: '', through: date } } : one;
  });
  const to =
    min([through, ...members.map(({ published }) => published?.through ?? addDays(START_OF_TIME, 1))]) ?? through;
  const values: Figures[] = [];
  for await (const days of compositeDays(table, resolved.composite, 'default', {
    from: resolved.composite.link?.from ?? START_OF_TIME,
    to,
  })) {
    values.push(...days.flatMap(({ row, observation }) => (row?.official ? [] : (observation ?? []))));
  }
  return {
    ...forecastOf(series, values, await waitingForMember(table, series.id, members, through)),
    members: wanted.members,
  };
}

export async function forecast(
  { table, bucket }: LedgerStore,
  settings: Settings,
  { msas, through }: Pick<PublishCommand, 'msas' | 'through'>,
): Promise<{ through: string; msas: SeriesForecast[] }> {
  const all = await seriesInForce(table, settings);
  const [occasion, covered] = [occasionOf(all, settings, through), coveredBy(all, settings, msas)];
  const reached = new Map<string, string>();
  const forecasts = await pMap(
    covered.filter(({ kind }) => kind === 'msa'),
    async (series) => {
      const assessment = await assess({ table, bucket: withoutWriting(bucket) }, settings, series.id, occasion);
      if (!assessment.obstacle) reached.set(series.id, assessment.settled);
      const values = assessment.due.flatMap(({ latest }) => latest?.observation ?? []);
      return forecastOf(series, values, waitingOf(assessment), assessment.obstacle);
    },
    { concurrency: 4 },
  );
  for (const wanted of compositesOf(settings)) {
    const series = covered.find(({ id, kind }) => id === wanted.id && kind === 'composite');
    if (series) forecasts.push(await forecastComposite(table, series, wanted, occasion.through, reached));
  }
  return { through: occasion.through, msas: forecasts };
}
