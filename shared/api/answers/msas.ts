// The two lists of all series. Each takes two queries, however many series there are.
import { INDEX_COLUMNS, indexCellsOf, LAST_COLUMNS, lastCellsOf } from '../../series/index-row.ts';
import { listSeries, type Series } from '../../store/series.ts';
import { listSummaries, type Summary, type IndexRow, type View } from '../../store/summaries.ts';
import { changeBetween } from '../changes.ts';
import { cellsAt, changeColumns, listAnswer, type Answer } from '../columns.ts';
import { pageOfList, type Context, type Page } from '../paging.ts';
import type { Paging } from '../query.ts';
import type { LatestRow, MsaRow } from '../rows.ts';

const LATEST_COLUMNS = [
  ...['name', 'kind', 'latestOfficial.date', 'latestOfficial.index', 'latestOfficial.reference'],
  ...changeColumns('changeOnYear'),
];

async function pageOfSummaries<Row>(
  paging: Paging,
  context: Context,
  rowOf: (series: Series, summary?: Summary) => Row | undefined,
): Promise<Page<Row>> {
  const [all, summaries] = await Promise.all([listSeries(context.table), listSummaries(context.table)]);
  const byId = new Map(summaries.map((summary) => [summary.id, summary]));
  return pageOfList(
    all.filter(({ retired }) => !retired).map((series) => [series.id, rowOf(series, byId.get(series.id))]),
    paging,
    context,
  );
}

export async function answerMsas(paging: Paging, context: Context): Promise<Answer<Page<MsaRow>>> {
  const page = await pageOfSummaries(paging, context, ({ id, name, kind }, summary) => ({
    msa: id,
    name,
    kind,
    firstDate: summary?.firstDate ?? null,
    lastDate: summary?.views.default?.row.date ?? null,
  }));
  return listAnswer(page, ['msa', 'name', 'kind', 'firstDate', 'lastDate']);
}

export async function answerLatest(query: Paging & { view: View }, context: Context): Promise<Answer<Page<LatestRow>>> {
  const body = await pageOfSummaries(query, context, ({ name, kind }, summary): (IndexRow & LatestRow) | undefined => {
    const recent = summary?.views[query.view];
    if (!recent) return undefined;
    const { row, yearBefore, sparkline } = recent;
    const { latestOfficial } = summary;
    return { ...row, name, kind, changeOnYear: changeBetween(yearBefore, row), sparkline, latestOfficial };
  });
  return {
    body,
    cells: () => [
      [...INDEX_COLUMNS, ...LATEST_COLUMNS, ...LAST_COLUMNS],
      ...body.data.map((row) => [...indexCellsOf(row), ...cellsAt(row, LATEST_COLUMNS), ...lastCellsOf(row)]),
    ],
  };
}
