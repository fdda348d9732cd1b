// Whether a drop looks damaged beside an MSA's history. It works on the ledger's summaries, and reads no sale.
import { group } from 'd3-array';
import { monthOf } from '../calendar/periods.ts';
import { liveParts, type LivePart } from '../ledger/ledger-state.ts';
import type { LedgerEntry } from '../store/ledger.ts';
import type { Manifest } from '../store/manifests.ts';
import type { Part, PartSummary } from '../store/sales.ts';

/** History counts as a yardstick once the nearest months hold this many sales. */
const YARDSTICK_SALES = 30;
/** How fast real prices may move between a month and its yardstick, for each year. */
const YEARLY_DRIFT = 1.12;
/** A median of n sales may stray by a further e^(this / √n). */
const SAMPLING_ALLOWANCE = 1.5;
/** Deciles mean something from this many sales. The low one is loose, because cheap family transfers are common. */
const DECILES = { fromSales: 50, high: 3, low: 50 };
/** With no history: no market since 1950 has had a median outside this, in dollars per square foot. */
const PLAUSIBLE_PPSF = { least: 1, most: 10_000 };

const total = (parts: readonly Part[]): number => parts.reduce((sum, { count }) => sum + count, 0);
function times(ratio: number): string {
  const factor = Number(Math.max(ratio, 1 / ratio).toPrecision(3));
  return factor === 1 ? 'the same as' : ratio > 1 ? `${factor} times` : `1/${factor} of`;
}

/** The months of history nearest to `month`, until they hold enough sales. */
function yardstickOf(history: readonly Part[], month: string): { parts: Part[]; years: number } | undefined {
  const byDistance = group(history, (part) => Math.abs(monthOf(part.month) - monthOf(month)));
  const parts: Part[] = [];
  for (const [months, near] of [...byDistance].sort(([a], [b]) => a - b)) {
    parts.push(...near);
    if (total(parts) >= YARDSTICK_SALES) return { parts, years: months / 12 };
  }
  return undefined;
}

function likelyCause(price: number, area: number): string {
  if (area > 10 && price < 0.1) return ' Are the price and area columns swapped?';
  if (area < 0.3) return ' Is the area in square metres?';
  if (area > 3) return ' Is the area that of the lot, or in square feet taken for square metres?';
  if (price > 20) return ' Are the prices in cents?';
  return price < 0.05 ? ' Are the prices in thousands?' : '';
}

function oddityOf(part: Part, history: readonly Part[], factor: number): string | undefined {
  const yardstick = yardstickOf(history, part.month);
  const { ppsf } = part.summary;
  if (!yardstick) {
    const isPlausible = ppsf >= PLAUSIBLE_PPSF.least && ppsf <= PLAUSIBLE_PPSF.most;
    return isPlausible ? undefined : `in ${part.month} the median is $${ppsf} a square foot, which no market has seen.`;
  }
  const ratioOf = (figure: keyof PartSummary): number => {
    const logs = yardstick.parts.reduce((sum, { count, summary }) => sum + count * Math.log(summary[figure]), 0);
    return part.summary[figure] / Math.exp(logs / total(yardstick.parts));
  };
  const areaLimit = factor * Math.exp(SAMPLING_ALLOWANCE / Math.sqrt(part.count));
  const limit = areaLimit * YEARLY_DRIFT ** yardstick.years;
  const isBeyond = (ratio: number, bound: number): boolean => ratio > bound || ratio < 1 / bound;
  const [price, area] = [ratioOf('price'), ratioOf('area')];
  if (isBeyond(ratioOf('ppsf'), limit) || isBeyond(area, areaLimit)) {
    return `in ${part.month} the median price is ${times(price)} that of its history, and the median area ${times(area)} it.${likelyCause(price, area)}`;
  }
  const [low, high] = [ratioOf('lowPpsf'), ratioOf('highPpsf')];
  if (part.count >= DECILES.fromSales && (high > DECILES.high * limit || 1 / low > DECILES.low * limit)) {
    const ratio = high > DECILES.high * limit ? high : low;
    return `in ${part.month} a tenth of the sales are at ${times(ratio)} the usual price per square foot. Are some rows in other units?`;
  }
  return undefined;
}

/** One mistyped date widens a file's span, and a replacing drop would then wipe out all that lies between. */
function emptiedMonths({ replaces, source }: Manifest, parts: readonly Part[], history: readonly LivePart[]): string[] {
  if (!replaces) return [];
  const inside = history.filter(
    ({ month, from }) => from.source === source && month > replaces.from.slice(0, 7) && month < replaces.to.slice(0, 7),
  );
  return [...group(inside, ({ month }) => month)]
    .filter(([month, earlier]) => {
      const had = Math.max(...earlier.map(({ count }) => count));
      return had >= 20 && total(parts.filter((part) => part.month === month)) < had / 10;
    })
    .map(([month]) => month)
    .sort();
}

/** Why this MSA's part of a drop should be held, or undefined when it looks sound. */
export function damageIn(
  manifest: Manifest,
  { msa, parts }: Manifest['markets'][number],
  ledger: readonly LedgerEntry[],
  factor: number,
): string | undefined {
  const history = liveParts(ledger);
  const odd = parts
    .flatMap((part) => {
      const oddity = oddityOf(part, history, factor);
      return oddity ? { ...part, oddity } : [];
    })
    .sort((a, b) => b.count - a.count);
  // A few odd sales are in every real file. They hold a drop only when they are much of it.
  const count = total(odd);
  const isMuch =
    (count >= 5 && (count >= total(parts) / 5 || odd[0].count >= 20)) ||
    (count >= 2 && count >= manifest.reading.accepted / 2);
  if (isMuch) return `${msa}: ${odd[0].oddity}`;

  const emptied = emptiedMonths(manifest, parts, history);
  if (emptied.length === 0) return undefined;
  const { from, to } = manifest.reading.span;
  return `${msa}: replacing ${from} to ${to} would empty ${emptied.length} months that have sales, from ${emptied[0]}. Is a date mistyped?`;
}
