// What a ledger's entries add up to. None of this reads a sale: each part says which of its days have any.
import { extent, min } from 'd3-array';
import { END_OF_TIME, type Span, spanOfDates } from '../calendar/days.ts';
import type { DropEvent, LedgerEntry } from '../store/ledger.ts';
import { dayBit, type Part } from '../store/sales.ts';
import type { Cause } from '../store/vintage-types.ts';

/** A part, with `days` cut down to those on which it still counts. */
export interface LivePart extends Part {
  from: DropEvent;
}

export function datesOf({ month, days }: Pick<Part, 'month' | 'days'>): string[] {
  const dates = Array.from({ length: 31 }, (_, index) => `${month}-${String(index + 1).padStart(2, '0')}`);
  return dates.filter((date) => days & dayBit(date));
}

/** The days of `month` that lie in `span`, as bits. */
export function daysWithin(month: string, { from, to }: Span): number {
  if (month < from.slice(0, 7) || month > to.slice(0, 7)) return 0;
  const first = from.startsWith(month) ? dayBit(from) : 1;
  const last = to.startsWith(month) ? dayBit(to) : dayBit(`${month}-31`);
  // Doubling `last` gives the bit above it. Taking `first` from that sets every bit from `first` to `last`.
  return 2 * last - first;
}

function addSpan(spans: Span[], added: Span): Span[] {
  const overlapping = spans.filter(({ from, to }) => from <= added.to && to >= added.from);
  const joined = spanOfDates([added, ...overlapping].flatMap(({ from, to }) => [from, to])) ?? added;
  return [...spans.filter((span) => !overlapping.includes(span)), joined];
}

/** The parts that count: those of drops not retracted, less the days that a later drop of their source replaces. */
export function liveParts(ledger: readonly LedgerEntry[]): LivePart[] {
  const retracted = new Set(ledger.flatMap((entry) => (entry.kind === 'retraction' ? entry.drop : [])));
  // "Later" is by arrival, not by place in the ledger, since events come in any order.
  const newestFirst = ledger
    .filter((entry) => entry.kind === 'drop')
    .filter(({ drop }) => !retracted.has(drop))
    .sort((a, b) => Date.parse(b.receivedAt) - Date.parse(a.receivedAt) || b.sequence - a.sequence);
  const replaced = new Map<string, Span[]>();
  return newestFirst.flatMap((entry) => {
    const spans = replaced.get(entry.source) ?? [];
    if (entry.replaces) replaced.set(entry.source, addSpan(spans, entry.replaces));
    return entry.parts.flatMap((part) => {
      const days = spans.reduce((kept, span) => kept & ~daysWithin(part.month, span), part.days);
      return days ? { ...part, days, from: entry } : [];
    });
  });
}

/** The first and last date with a sale. */
export function spanOf(parts: readonly Part[]): Span | undefined {
  const ends: (string | undefined)[] = extent(parts, ({ month }) => month);
  return spanOfDates(parts.filter(({ month }) => ends.includes(month)).flatMap(datesOf));
}

/** The dates whose sales `entry` added or took away. Undefined for the retraction of a drop that was not in use. */
export function touchedBy(ledger: readonly LedgerEntry[], entry: LedgerEntry): Span | undefined {
  if (entry.kind === 'refit') return entry.span;
  const drop =
    entry.kind === 'drop' ? entry : ledger.find((other) => other.kind === 'drop' && other.drop === entry.drop);
  return drop?.kind === 'drop' ? (drop.replaces ?? spanOf(drop.parts)) : undefined;
}

/** The first date whose figures may have been changed by the entries after `sequence`. */
export function firstTouched(ledger: readonly LedgerEntry[], sequence = 0): string | undefined {
  return min(ledger.slice(sequence), (entry) => touchedBy(ledger, entry)?.from);
}

/** The days whose figures `entry` may have changed. A sale can reach any later day, by the first sale or a basket. */
export function reachOf(ledger: readonly LedgerEntry[], entry: LedgerEntry): Span | undefined {
  const touched = touchedBy(ledger, entry);
  return touched && entry.kind !== 'refit' ? { from: touched.from, to: END_OF_TIME } : touched;
}

export const causeOf = (entry: LedgerEntry): Cause =>
  entry.kind === 'refit' ? { kind: 'refit' } : { kind: entry.kind, drop: entry.drop };
