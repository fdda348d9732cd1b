import { columnOf, queryIndicatorYears } from '../../store/indicators.ts';
import { getVariables } from '../../store/variables.ts';
import { listAnswer, type Answer } from '../columns.ts';
import { pageOfList, type Context, type Page } from '../paging.ts';
import type { Paging, SeriesQuery } from '../query.ts';
import type { FamilyRow, IndicatorContext, IndicatorRow } from '../rows.ts';
import { pageOfSeries } from '../series.ts';

const FAMILY_COLUMNS = [
  ...['name', 'topic', 'signature', 'formula', 'first', 'ahead', 'range', 'inputs', 'standing'],
  ...['future', 'target', 'indexModifiers', 'cleaning'],
];

export async function answerIndicators(
  query: Paging & Pick<SeriesQuery, 'from' | 'to'> & { msa: string },
  context: Context,
): Promise<Answer<Page<IndicatorRow> & IndicatorContext>> {
  const { computed } = await getVariables(context.table);
  const variables = (computed?.variables ?? []).map(({ name, definition, future, problem }) => ({
    name,
    definition,
    future,
    problem,
  }));
  const page = await pageOfSeries<IndicatorRow>([query.msa], query, context, async function* (msa, from) {
    if (!computed) return;
    for await (const { columns, rows } of queryIndicatorYears(context.table, msa, { from, to: query.to })) {
      const places = variables.map((one) => [one.name, columns.indexOf(columnOf(one, computed))] as const);
      for (const [date, ...cells] of rows) {
        if (date < (from ?? date) || date > (query.to ?? date)) continue;
        const values = Object.fromEntries(places.map(([name, place]) => [name, cells[place] ?? null]));
        yield { date, row: { msa, date, values } };
      }
    }
  });
  const [value, period, computedAt] = [computed?.value ?? null, computed?.period ?? null, computed?.at ?? null];
  return {
    body: { ...page, variables, value, period, computedAt },
    cells: () => [
      ['msa', 'date', ...variables.map(({ name, future }) => (future ? `${name} (reads the future)` : name))],
      ...page.data.map(({ msa, date, values }) => [msa, date, ...variables.map(({ name }) => values[name])]),
    ],
  };
}

export async function answerFamilies(paging: Paging, context: Context): Promise<Answer<Page<FamilyRow>>> {
  // The catalogue brings the indicators' formulas with it, which no other route needs to load.
  const { listFamilies } = await import('../../indicators/catalogue.ts');
  const keyed = listFamilies().map((family): [string, FamilyRow] => [family.name, family]);
  return listAnswer(await pageOfList(keyed, paging, context), FAMILY_COLUMNS);
}
