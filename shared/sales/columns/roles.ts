import { InputError } from '../../support/errors.ts';
import { isBlank } from '../cell.ts';
import { clip, quote, quoteAll } from '../quote.ts';
import { ROLES, type ReadOptions, type Role } from '../read-options.ts';
import { isDateLike } from './dates.ts';
import { meaningOf } from './wordings.ts';

export const REQUIRED_ROLES = ['date', 'price', 'area'] as const;
const SUBJECTS = { date: 'date of sale', price: 'sale price', area: 'living area' };

/** The columns of each role, from 0. A required role has one; an id or a deed may join several. */
export type Columns = Record<Role, number[]>;

/** The columns that a user's name stands for: the header as written, else in any case or spacing, else `#N`. */
function columnsNamed(header: readonly string[], name: string): number[] {
  const where = (test: (text: string) => boolean): number[] => header.flatMap((text, at) => (test(text) ? at : []));
  const exact = where((text) => text.trim() === name.trim());
  if (exact.length > 0) return exact;
  const place = Number(/^#([1-9]\d*)$/.exec(name)?.[1]);
  if (place <= header.length) return [place - 1];
  const { squashed } = meaningOf(name);
  return squashed ? where((text) => meaningOf(text).squashed === squashed) : [];
}

export function bestColumns(role: Role, header: readonly string[], taken: readonly number[] = []): number[] {
  const ranks = header.map((text, at) => (taken.includes(at) ? undefined : meaningOf(text).ranks[role]));
  const best = ranks.reduce<number>((least, rank) => Math.min(least, rank ?? Infinity), Infinity);
  return ranks.flatMap((rank, at) => (rank === best ? at : []));
}

export function likeliestColumn(
  role: (typeof REQUIRED_ROLES)[number],
  header: readonly string[],
  { columns = {} }: ReadOptions,
): number | undefined {
  const name = columns[role];
  return (name === undefined ? bestColumns(role, header) : columnsNamed(header, name)).at(0);
}

/** How many of the date, the price and the area a row names. */
export const headerScore = (header: readonly string[], options: ReadOptions): number =>
  REQUIRED_ROLES.filter((role) => likeliestColumn(role, header, options) !== undefined).length;

const listHeaders = (header: readonly string[]): string =>
  `The headers are ${quoteAll(header.filter((text) => !isBlank(text)))}.`;

/** The one column that an option names. `where` is the file and the header's line. */
export function namedColumn(where: string, header: readonly string[], name: string): number {
  const found = columnsNamed(header, name);
  if (found.length === 1) return found[0];
  throw new InputError(
    found.length === 0
      ? `${where}: no column is headed ${quote(name)}. ${listHeaders(header)}`
      : `${where}: ${found.length} columns are headed ${quote(name)}. Name one by its place, such as #${found[0] + 1}.`,
  );
}

/** The columns that an option names, to be joined. */
export function namedColumns(where: string, header: readonly string[], named: string | string[]): number[] {
  const names = [named].flat();
  // The command line splits at every plus sign, even one that is part of a header.
  const whole = names.join('+');
  const parts = names.length > 1 && header.some((text) => text.trim() === whole) ? [whole] : names;
  return parts.map((name) => namedColumn(where, header, name));
}

function tie(where: string, header: readonly string[], role: Role, tied: number[]): InputError {
  const names = tied.map((at) => header[at]);
  const example = columnsNamed(header, names[0]).length > 1 ? `#${tied[0] + 1}` : clip(names[0]);
  return new InputError(
    `${where}: the columns ${quoteAll(names, 5)} fit the ${role} equally. Name one, as in --column "${role}=${example}".`,
  );
}

/** Beside `sale date`, a `last sale price` may be that of the sale before, if there is also a plain `price`. */
function checkOneSale(where: string, header: readonly string[], columns: Columns, guessed: Role[]): void {
  const isLast = (role: Role): boolean => meaningOf(header[columns[role][0]]).words.includes('last');
  const role = isLast('date') ? 'date' : 'price';
  if (isLast('date') === isLast('price') || !guessed.includes(role)) return;
  const rivals = bestColumns(role, header, columns[role]).filter(
    (at) => !meaningOf(header[at]).words.includes('recorded'),
  );
  if (rivals.length > 0) throw tie(where, header, role, [...columns[role], ...rivals]);
}

/** Gives each role its columns: those that the options name, and otherwise the best by wording. */
export function assignRoles(where: string, header: readonly string[], { columns: named = {} }: ReadOptions): Columns {
  const columns: Columns = { date: [], price: [], area: [], id: [], msa: [], zone: [], deed: [] };
  for (const role of ROLES) columns[role] = namedColumns(where, header, named[role] ?? []);
  const taken = Object.values(columns).flat();
  const guessed = ROLES.filter((role) => named[role] === undefined);
  for (const role of guessed) columns[role] = bestColumns(role, header, taken);

  const missing = REQUIRED_ROLES.filter((role) => columns[role].length === 0);
  if (missing.length > 0) {
    throw new InputError(
      `${where}: no column is headed as the ${missing.map((role) => SUBJECTS[role]).join(' or the ')}. ` +
        `Name it with ${missing.map((role) => `--column ${role}=HEADER`).join(' ')}. ${listHeaders(header)}`,
    );
  }
  const tied = guessed.find((role) => columns[role].length > 1);
  if (tied) throw tie(where, header, tied, columns[tied]);
  if (new Set(REQUIRED_ROLES.map((role) => columns[role][0])).size < REQUIRED_ROLES.length) {
    throw new InputError(`${where}: the date, the price and the area must each have a column of their own`);
  }
  if (isDateLike(header[columns.date[0]])) throw new InputError(`${where}: the file has no header. Add one.`);
  checkOneSale(where, header, columns, guessed);
  return columns;
}

/** The header taken for each role that has one, short enough to store. */
export function describeRoles(header: readonly string[], columns: Columns): Record<string, string> {
  const filled = ROLES.filter((role) => columns[role].length > 0);
  return Object.fromEntries(filled.map((role) => [role, columns[role].map((at) => clip(header[at], 100)).join('+')]));
}
