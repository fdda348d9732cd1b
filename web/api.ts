// The API as the views use it.
import { ApiError, Client, type DayDetail, type IndexRow, type LatestRow, type MsaRow } from '../shared/client.ts';
import { formatCsv } from '../shared/csv.ts';
import { INDEX_COLUMNS, indexCellsOf } from '../shared/publication/index-row.ts';
import type { Source } from './source.ts';

export interface Api extends Source<IndexRow> {
  series(): Promise<MsaRow[]>;
  latest(): Promise<LatestRow[]>;
  /** Null when the day has no value. */
  day(msa: string, date: string): Promise<DayDetail | null>;
}

/** API Gateway gives up at 29 s, so by now nothing is coming. */
const TIMEOUT_MS = 35_000;

const hasStatus = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof ApiError && statuses.includes(error.status);

export const isRefusal = (error: unknown): boolean => hasStatus(error, 401, 403);

/** Its requests end when `signal` aborts. */
export function connect(apiKey: string, signal: AbortSignal): Api {
  const client = new Client({
    url: new URL('.', location.href).href,
    apiKey,
    fetch: (url, options) =>
      fetch(url, { ...options, signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]) }).catch(
        (cause: unknown) => {
          throw new Error('The API did not answer. Check your connection.', { cause });
        },
      ),
  });
  return {
    hasDays: true,
    series: () => client.msas(),
    latest: () => client.latest(),
    rows: (msa) => client.index(msa, { pageSize: 1000 }),
    indicators: (msa) => client.indicators(msa, { pageSize: 1000 }),
    day: (msa, date) =>
      client.day(msa, date).catch((error: unknown) => {
        if (hasStatus(error, 404)) return null;
        throw error;
      }),
    csv: (rows) => formatCsv([INDEX_COLUMNS, ...rows.map(indexCellsOf)]),
  };
}
