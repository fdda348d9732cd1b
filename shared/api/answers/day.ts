// One day in detail, and its vintages.
import { BINS_FOR_EACH_DECADE } from '../../method/histogram.ts';
import { ERROR_FIELDS, VALUE_FIELDS } from '../../method/observation.ts';
import { cumulative, quantile } from '../../method/tpl/distribution.ts';
import type { TplParameters } from '../../method/tpl/shape.ts';
import { indexRowOf } from '../../series/index-row.ts';
import { rowAsOf, viewOf } from '../../series/views.ts';
import { readAttachment } from '../../store/attachments.ts';
import type { View } from '../../store/summaries.ts';
import type { Table } from '../../store/table.ts';
import { getRow, type ValueRow } from '../../store/value-rows.ts';
import type { Attachment } from '../../store/vintage-types.ts';
import { listVintages } from '../../store/vintages.ts';
import { listAnswer, tableOf, type Answer } from '../columns.ts';
import { effectsIn } from '../effects.ts';
import { pageOfList, type Context, type Page } from '../paging.ts';
import { Refusal } from '../problem.ts';
import type { Paging } from '../query.ts';
import type { DayDetail, VintageRow } from '../rows.ts';
import { requireSeries } from '../series.ts';

interface Day {
  msa: string;
  date: string;
}

const SHARES = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95];
const BIN_COLUMNS = ['from', 'to', 'sales', 'density', 'fittedDensity'];
const VINTAGE_COLUMNS = [
  ...['msa', 'date', 'vintage', 'status', 'at', 'publishedAt', 'cause.kind', 'cause.drop'],
  ...['sales', 'windowSales', 'flags', 'methodVersion', 'windowHash', ...VALUE_FIELDS, ...ERROR_FIELDS],
];

/** Oldest first. */
async function vintagesOf(table: Table, msa: string, row: ValueRow): Promise<VintageRow[]> {
  const { date, official } = row;
  const vintages = await listVintages(table, msa, row);
  // A composite's official figures may be none of its latest ones.
  if (official?.vintage.vintage === 0) vintages.push(official.vintage);
  return vintages
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at))
    .map(({ vintage, at, cause, observation, fit }) => {
      const publishedAt = official?.vintage.vintage === vintage ? official.at : null;
      const status = publishedAt ? 'official' : observation ? 'provisional' : 'withdrawn';
      return { msa, date, ...observation, ...fit, vintage, status, at, publishedAt, cause };
    });
}

function binsOf(counts: Attachment['histogram'] = [], parameters: TplParameters, all: number): DayDetail['histogram'] {
  return counts.map(([bin, sales]) => {
    const [from, to] = [bin, bin + 1].map((edge) => Number((10 ** (edge / BINS_FOR_EACH_DECADE)).toPrecision(12)));
    const fittedShare = cumulative(parameters, to) - cumulative(parameters, from);
    return { from, to, sales, density: sales / (all * (to - from)), fittedDensity: fittedShare / (to - from) };
  });
}

export async function answerDay(
  { msa, date, view, as_of: asOf }: Day & { view: View; as_of?: string },
  { table }: Context,
): Promise<Answer<DayDetail>> {
  const stored = await getRow(table, msa, date);
  // The latest view finds both vintages of that time, so that the list of vintages stops there too.
  const row = stored && asOf ? await rowAsOf(table, msa, stored, 'latest', asOf) : stored;
  const viewed = row && viewOf(view, row);
  if (!viewed) {
    await requireSeries(table, [msa]);
    const detail = `${msa} ${asOf ? `at ${asOf} had` : 'has'} no value for ${date}.`;
    throw new Refusal(404, detail, { parameter: 'date', accepts: 'a workday that has a value' });
  }
  const { parameters, sales } = viewed.observation;
  const [attachment, vintages] = await Promise.all([
    readAttachment(table, msa, viewed.vintage),
    vintagesOf(table, msa, row),
  ]);
  const body = {
    ...indexRowOf(viewed),
    parameters,
    effects: effectsIn(attachment),
    quantiles: parameters
      ? SHARES.map((share) => ({ share, ppsf: Number(quantile(parameters, share).toFixed(2)) }))
      : [],
    histogram: parameters ? binsOf(attachment.histogram, parameters, sales) : [],
    members: attachment.members ?? null,
    link: attachment.link,
    vintages,
  };
  return { body, cells: () => tableOf(body.histogram, BIN_COLUMNS) };
}

export async function answerVintages(query: Day & Paging, context: Context): Promise<Answer<Page<VintageRow>>> {
  const { table } = context;
  const row = await getRow(table, query.msa, query.date);
  if (!row) await requireSeries(table, [query.msa]);
  const vintages = row ? await vintagesOf(table, query.msa, row) : [];
  const keyed = vintages.map((vintage): [string, VintageRow] => [String(vintage.vintage), vintage]);
  return listAnswer(await pageOfList(keyed, query, context), VINTAGE_COLUMNS);
}
