// The public entry, `ppsf/client`. A name exported here is kept for good. It needs nothing but `fetch`.
import type * as Rows from './api/rows.ts';
import { msaId } from './sales/msa.ts';

export type {
  DayDetail,
  FamilyRow,
  IndexRow,
  IndicatorRow,
  LatestRow,
  MeanRow,
  MsaRow,
  ParametersRow,
  Problem,
  VintageRow,
  WithdrawnRow,
} from './api/rows.ts';

export interface ClientOptions {
  /** The API's root, with its stage if it has one. */
  url: string;
  apiKey: string;
  /** Stands in for the global `fetch`, to add a timeout or a proxy. */
  fetch?: typeof fetch;
}

export interface Query {
  /** `YYYY-MM-DD`, as is `to`. Both are included. */
  from?: string;
  to?: string;
  view?: 'default' | 'latest';
  /** Gives what was known at this time. */
  asOf?: string | Date;
  /** Rows in each request. Every row is returned, whatever this is. */
  pageSize?: number;
}

export interface Updates {
  rows: (Rows.IndexRow | Rows.WithdrawnRow)[];
  /** Keep it once the rows are stored, and pass it to the next call. */
  nextUpdatedAfter: string;
}

/** An answer that is not a success. */
export class ApiError extends Error {
  override name = 'ApiError';
  readonly status: number;
  /** Absent when something other than the API answered. */
  readonly problem?: Rows.Problem;

  constructor(status: number, problem?: Rows.Problem) {
    super(`${status}: ${problem?.detail ?? 'The answer did not come from a ppsf API.'}`);
    this.status = status;
    this.problem = problem;
  }
}

interface List<Row> {
  data: Row[];
  next: string | null;
}

type Search = Record<string, string | number | boolean | Date | undefined>;
type WithChange = Query & { change?: boolean };

/** Waits of 1, 2, 4 and 8 seconds. */
const RETRIES = 4;
const PASSING_FAULTS = [429, 502, 503, 504];

function idOf(name: string): string {
  const id = msaId(name);
  if (!id) throw new RangeError(`Expected the id or the name of an MSA, got ${JSON.stringify(name)}`);
  return id;
}

const pathOf = (msa: string, ...parts: string[]): string =>
  ['msas', idOf(msa), ...parts].map(encodeURIComponent).join('/');
const idsOf = (msas: string | string[]): string => [msas].flat().map(idOf).join();
const searchOf = ({ asOf, pageSize, ...rest }: Query): Search => ({ ...rest, as_of: asOf, limit: pageSize });

/** Each method returns every row, following cursors, and waits when it is throttled. */
export class Client {
  readonly #root: URL;
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.#root = new URL('v1/', options.url.replace(/\/?$/, '/'));
    this.#options = options;
  }

  async msas(): Promise<Rows.MsaRow[]> {
    return (await this.#list<List<Rows.MsaRow>>('msas')).data;
  }

  async latest(query: Pick<Query, 'view'> = {}): Promise<Rows.LatestRow[]> {
    return (await this.#list<List<Rows.LatestRow>>('latest', query)).data;
  }

  async index(msas: string | string[], query: WithChange = {}): Promise<Rows.IndexRow[]> {
    return (await this.#list<List<Rows.IndexRow>>('index', { ...searchOf(query), msa: idsOf(msas) })).data;
  }

  async means(
    msas: string | string[],
    period: Rows.MeanRow['period'],
    query: WithChange = {},
  ): Promise<Rows.MeanRow[]> {
    return (await this.#list<List<Rows.MeanRow>>('index', { ...searchOf(query), msa: idsOf(msas), period })).data;
  }

  /** The days that changed after a time, or all of them. A day may come again in the next call. */
  async updates(
    msas: string | string[],
    updatedAfter: string | Date = new Date(0),
    query: Query = {},
  ): Promise<Updates> {
    const search = { ...searchOf(query), msa: idsOf(msas), updated_after: updatedAfter };
    const { data, nextUpdatedAfter } = await this.#list<List<Updates['rows'][0]> & Omit<Updates, 'rows'>>(
      'index',
      search,
    );
    return { rows: data, nextUpdatedAfter };
  }

  async parameters(msa: string, query: Query & { effects?: boolean } = {}): Promise<Rows.ParametersRow[]> {
    const search = { ...searchOf(query), effects: query.effects };
    return (await this.#list<List<Rows.ParametersRow>>(pathOf(msa, 'parameters'), search)).data;
  }

  async day(msa: string, date: string, query: Pick<Query, 'view' | 'asOf'> = {}): Promise<Rows.DayDetail> {
    return this.#get(pathOf(msa, 'days', date), searchOf(query));
  }

  async vintages(msa: string, date: string): Promise<Rows.VintageRow[]> {
    return (await this.#list<List<Rows.VintageRow>>(pathOf(msa, 'days', date, 'vintages'))).data;
  }

  async indicators(
    msa: string,
    query: Omit<Query, 'view' | 'asOf'> = {},
  ): Promise<Rows.IndicatorContext & { rows: Rows.IndicatorRow[] }> {
    const { data, variables, value, period, computedAt } = await this.#list<
      List<Rows.IndicatorRow> & Rows.IndicatorContext
    >(pathOf(msa, 'indicators'), searchOf(query));
    return { rows: data, variables, value, period, computedAt };
  }

  async families(): Promise<Rows.FamilyRow[]> {
    return (await this.#list<List<Rows.FamilyRow>>('families')).data;
  }

  async #list<Body extends List<unknown>>(path: string, search: Search = {}): Promise<Body> {
    const data: unknown[] = [];
    for (let cursor: string | undefined; ;) {
      const page = await this.#get<Body>(path, { ...search, cursor });
      data.push(...page.data);
      if (page.next === null) return { ...page, data };
      cursor = page.next;
    }
  }

  async #get<Body>(path: string, search: Search): Promise<Body> {
    const url = new URL(path, this.#root);
    for (const [name, value] of Object.entries(search)) {
      if (value !== undefined) url.searchParams.set(name, value instanceof Date ? value.toISOString() : String(value));
    }
    const { apiKey, fetch: send = fetch } = this.#options;
    for (let tries = 0; ; tries++) {
      // A redirect would take the key to wherever it led.
      const response = await send(url, { headers: { 'x-api-key': apiKey }, redirect: 'error' });
      const text = await response.text();
      const type = response.headers.get('content-type') ?? '';
      if (response.ok && type.startsWith('application/json')) return JSON.parse(text) as Body;
      if (tries === RETRIES || !PASSING_FAULTS.includes(response.status)) {
        const isProblem = type.startsWith('application/problem+json');
        throw new ApiError(response.status, isProblem ? (JSON.parse(text) as Rows.Problem) : undefined);
      }
      await new Promise((wake) => setTimeout(wake, 1000 * 2 ** tries));
    }
  }
}
