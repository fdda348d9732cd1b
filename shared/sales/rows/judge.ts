import { InputError } from '../../support/errors.ts';
import { isBlank, textOf, type Cell, type Row } from '../cell.ts';
import { AreaColumn } from '../columns/area-column.ts';
import { DateColumn } from '../columns/date-column.ts';
import { comparable, identityOf, saysNothing, zoneOf } from '../columns/labels.ts';
import { NumberColumn } from '../columns/number-column.ts';
import { assignRoles, headerScore, namedColumn, REQUIRED_ROLES, type Columns } from '../columns/roles.ts';
import { meaningOf } from '../columns/wordings.ts';
import type { Table } from '../forms/table.ts';
import { MAX_MSA_LENGTH, msaId } from '../msa.ts';
import { clip, quote } from '../quote.ts';
import type { ReadOptions } from '../read-options.ts';
import type { ReadSettings } from '../reading.ts';
import { remembering } from '../remembering.ts';
import { fault, sizeFault, type Candidate, type Fault } from './outcome.ts';

const TOTAL = /^\s*((grand|sub)[- ]?)?totals?\s*:?\s*$/i;

export interface MsaName {
  msa: string;
  name: string;
}

export interface JudgedRow {
  outcome: Candidate | Fault;
  /** Set for a row of a wanted MSA, sale or not. */
  market?: MsaName;
  /** Set for such a row when its date is valid. */
  date?: string;
}

function msaNamed(text: string): MsaName | null {
  const msa = text.length > 10 * MAX_MSA_LENGTH || saysNothing(text.trim()) ? undefined : msaId(text);
  return msa === undefined ? null : { msa, name: clip(text, MAX_MSA_LENGTH) };
}

/** Applies the rules that a row meets or fails by itself. */
export class Judge {
  readonly columns: Columns;
  readonly dates: DateColumn;
  readonly prices: NumberColumn;
  readonly areas: AreaColumn;
  private readonly table: Table;
  private readonly options: ReadOptions;
  private readonly settings: ReadSettings;
  private readonly filters: { column: number; values: Set<string> }[];
  private readonly marketOf: (cells: Cell[]) => MsaName | Fault;
  private readonly zoneOf = remembering(zoneOf);

  constructor(table: Table, options: ReadOptions, settings: ReadSettings) {
    [this.table, this.options, this.settings] = [table, options, settings];
    const { header, line } = table;
    const { name } = settings;
    const where = `${name}:${line}`;
    this.columns = assignRoles(where, header, options);
    const { date, price, area } = this.columns;
    this.dates = new DateColumn(name, header[date[0]], options, table.date1904);
    this.prices = new NumberColumn(name, header[price[0]], options.decimal, true);
    this.areas = new AreaColumn(name, line, header, area[0], options);
    this.filters = Object.entries(options.keep ?? {}).map(([kept, values]) => ({
      column: namedColumn(where, header, kept),
      values: new Set(values.map(comparable)),
    }));
    this.marketOf = this.marketReader(where);
  }

  /** `index` is the row's place among the rows. */
  judge(row: Row, index: number): JudgedRow {
    const { cells, line, fault: broken } = row;
    if (broken) return { outcome: this.headerFault(row) ?? fault('fields', () => broken) };
    // Every cell is read, so that the whole column has its say on the date order and the decimal mark.
    const written = this.dates.read(cells[this.columns.date[0]], line);
    const price = this.prices.read(cells[this.columns.price[0]], line);
    const area = this.areas.read(row);
    const repeated = written === undefined && Number.isNaN(price) ? this.headerFault(row) : undefined;
    if (repeated) return { outcome: repeated };
    const market = this.marketOf(cells);
    if ('reason' in market) return { outcome: market };

    const { screening, today } = this.settings;
    const date = written !== undefined && written >= screening.earliestDate && written <= today ? written : undefined;
    const unwanted = this.keepFault(cells);
    if (unwanted || !date) return { market, date, outcome: unwanted ?? this.dateFault(cells, written) };
    const invalid = this.numberFault(cells, price, area);
    if (invalid) return { market, date, outcome: invalid };

    const { id, zone, deed: deedColumns } = this.columns;
    const place = zone.length > 0 ? this.zoneOf(String(cells[zone[0]])) : '';
    const sale = { date, price, area, id: identityOf(cells, id), zone: place || undefined };
    const deed = identityOf(cells, deedColumns);
    const outcome = deed
      ? { sale, row: index, line, deed }
      : (sizeFault(sale, screening) ?? { sale, row: index, line });
    return { market, date, outcome };
  }

  private marketReader(where: string): Judge['marketOf'] {
    const column = this.columns.msa.at(0);
    const { msa: given } = this.options;
    if (column === undefined) {
      const name = given ?? this.settings.defaultMsa ?? '';
      const msa = msaId(name);
      if (!msa) throw new InputError(`${where}: no column names the MSA. Add --msa NAME or --column msa=HEADER.`);
      const market = { msa, name: clip(name, MAX_MSA_LENGTH) };
      return () => market;
    }
    const wanted = given && msaId(given);
    const read = remembering((text): MsaName | Fault => {
      const market = msaNamed(textOf(text));
      if (!market) return fault('msa', () => (isBlank(text) ? 'the MSA is empty' : `${quote(text)} names no MSA`));
      return wanted && market.msa !== wanted ? fault('msa', () => `the MSA is ${quote(text)}, not ${wanted}`) : market;
    });
    return (cells) => read(String(cells[column]));
  }

  /** Joined files repeat their header. Another header would put the rows below it under the wrong roles. */
  private headerFault({ cells, line }: Row): Fault | undefined {
    if (cells.some((cell) => typeof cell === 'number' || /^\s*\d[\d,./-]*\s*$/.test(cell))) return undefined;
    const texts = cells.map(String);
    const spelling = (header: string[]): string => header.flatMap((text) => meaningOf(text).squashed || []).join(' ');
    if (spelling(texts) === spelling(this.table.header)) return fault('header', () => 'the row repeats the header');
    const named = Object.values(this.options.columns ?? {}).flat();
    const byPlace = named.some((name) => name?.startsWith('#'));
    if (headerScore(texts, byPlace ? {} : this.options) < REQUIRED_ROLES.length) return undefined;
    throw new InputError(
      `${this.settings.name}:${line}: a second header differs from that of line ${this.table.line}. Split the file there.`,
    );
  }

  private keepFault(cells: Cell[]): Fault | undefined {
    const column = this.filters.find(({ column: at, values }) => !values.has(comparable(cells[at])))?.column;
    if (column === undefined) return undefined;
    return fault('keep', () => `${quote(this.table.header[column])} is ${quote(cells[column])}, which is not kept`);
  }

  private dateFault(cells: Cell[], written: string | undefined): Fault {
    const cell = cells[this.columns.date[0]];
    const { screening, today } = this.settings;
    return fault('date', () => {
      if (isBlank(cell)) return 'the date is empty';
      if (!written) return `the date ${quote(cell)} ${this.dates.explain(cell)}`;
      return `the date ${quote(cell)} is ${written > today ? 'in the future' : `before ${screening.earliestDate}`}`;
    });
  }

  private numberFault(cells: Cell[], price: number, area: number): Fault | undefined {
    const { nominalPrice, minArea } = this.settings.screening;
    const bad = (role: 'price' | 'area', value: number, least: string): Fault =>
      fault(role, () => {
        const cell = cells[this.columns[role][0]];
        if (isBlank(cell)) return `the ${role} is empty`;
        return `the ${role} ${quote(cell)} ${Number.isFinite(value) ? `is ${least}` : 'cannot be read'}`;
      });
    if (!(price > nominalPrice && price < Infinity)) return bad('price', price, `$${nominalPrice} or less`);
    if (!(area > 0 && area < Infinity)) return bad('area', area, `under ${minArea} square feet`);
    const label = cells.find((cell) => !isBlank(cell));
    return TOTAL.test(String(label)) ? fault('total', () => 'the row is a total') : undefined;
  }
}
