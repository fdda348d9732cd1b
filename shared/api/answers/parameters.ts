import { indexRowOf } from '../../publication/index-row.ts';
import { type Shown, shownIn } from '../../publication/views.ts';
import { type Answer, listAnswer } from '../columns.ts';
import type { Context, Page } from '../page.ts';
import type { SeriesQuery } from '../parameters.ts';
import type { ParametersRow } from '../rows.ts';
import { pageOfSeries, pageSizeFor, readDays } from '../series.ts';

const COLUMNS = [
  ...['msa', 'date', 'status', 'vintage', 'methodVersion'],
  ...['b', 'p', 'hc', 'betaL', 'betaM', 'betaR'].map((name) => `parameters.${name}`),
];

function parametersRowOf(shown: Shown): ParametersRow {
  const { msa, date, status, vintage, methodVersion } = indexRowOf(shown);
  return { msa, date, status, vintage, methodVersion, parameters: shown.observation.parameters };
}

export async function answerParameters(
  query: SeriesQuery & { msa: string },
  context: Context,
): Promise<Answer<Page<ParametersRow>>> {
  const page = await pageOfSeries([query.msa], query, context, async function* (msa, from) {
    const range = { from, to: query.to, pageSize: pageSizeFor(query) };
    for await (const day of readDays(context.table, msa, range, query)) {
      const shown = shownIn(query.view, day);
      yield { date: day.date, row: shown && parametersRowOf(shown) };
    }
  });
  return listAnswer(page, COLUMNS);
}
