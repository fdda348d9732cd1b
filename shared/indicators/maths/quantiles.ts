// Quantiles, interpolated linearly at position q·(k − 1), and the measures of shape that are made of them.
//
// Moving quantiles sort each block of n bars once. The windows that end in a block lie within it and the one before,
// so a window is a set of ranks among those 2n values, and from bar to bar a quantile moves by a member or two.
import { mean } from './moments.ts';
import { absolute, missing, quotient, spreadOrZero, zip, type Series } from './series.ts';

export function quantileOfSorted(sorted: Float64Array, q: number): number {
  const position = q * (sorted.length - 1);
  const i = Math.floor(position);
  return position === i ? sorted[i] : sorted[i] + (position - i) * (sorted[i + 1] - sorted[i]);
}

export const skewOf = (q25: number, q50: number, q75: number, range: number): number =>
  Math.max(-1, Math.min(1, quotient(q75 - q50 - (q50 - q25), range)));

/** `outer` is Q.875 − Q.125 and `inner` is Q.625 − Q.375. The result is about 0 for normal data. */
export const kurtosisOf = (outer: number, inner: number, range: number): number =>
  range === 0 ? 0 : (outer - inner) / range - 1.2331;

/** Merges the runs start…middle and middle…end of bars, each in order of key. */
function merge(key: Series, from: Int32Array, to: Int32Array, start: number, middle: number, end: number): void {
  let left = start;
  let right = middle;
  let next = start;
  while (left < middle && right < end) {
    // Arithmetic in place of a branch, which the processor would guess wrongly half the time.
    const takeRight = Number(key[from[right]] < key[from[left]]);
    to[next++] = from[left + takeRight * (right - left)];
    right += takeRight;
    left += 1 - takeRight;
  }
  while (left < middle) to[next++] = from[left++];
  while (right < end) to[next++] = from[right++];
}

/** The bars, each block of `n` in order of key. */
function sortBlocks(key: Series, n: number): Int32Array {
  let from = new Int32Array(key.length).map((_, bar) => bar);
  let to = new Int32Array(key.length);
  for (let width = 1; width < n; width *= 2) {
    for (let block = 0; block < key.length; block += n) {
      const end = Math.min(block + n, key.length);
      for (let start = block; start < end; start += 2 * width) {
        merge(key, from, to, start, Math.min(start + width, end), Math.min(start + 2 * width, end));
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

function memberFrom(members: Int32Array, rank: number): number {
  let word = rank >> 5;
  let bits = members[word] & (-1 << (rank & 31));
  while (bits === 0) bits = members[++word];
  return 32 * word + 31 - Math.clz32(bits & -bits);
}

function memberBefore(members: Int32Array, rank: number): number {
  let word = rank >> 5;
  let bits = members[word] & ~(-1 << (rank & 31));
  while (bits === 0) bits = members[--word];
  return 32 * word + 31 - Math.clz32(bits);
}

/** One series for each of `positions` in the sorted window of `n` bars. They count from 0, and may lie between values. */
export function valuesAtPositions(x: Series, n: number, positions: readonly number[]): Series[] {
  const outs = positions.map(() => missing(x.length));
  if (n > x.length) return outs;
  const key = x.map((value) => (Number.isNaN(value) ? Infinity : value));
  const blocks = sortBlocks(key, n);
  const order = new Int32Array(x.length);
  const rankOf = new Int32Array(x.length);
  const members = new Int32Array((n >> 4) + 2);
  const flip = (bar: number): void => void (members[rankOf[bar] >> 5] ^= 1 << (rankOf[bar] & 31));

  for (let start = 0; start + n <= x.length; start += n) {
    const end = Math.min(start + 2 * n, x.length);
    merge(key, blocks, order, start, start + n, end);
    for (let i = start; i < end; i++) rankOf[order[i]] = i - start;
    for (const [i, position] of positions.entries()) {
      const wanted = Math.floor(position);
      const share = position - wanted;
      const out = outs[i];
      members.fill(0);
      for (let bar = start; bar < start + n; bar++) flip(bar);
      let cursor = 0;
      let below = 0;
      for (let t = start + n - 1; ; t++) {
        for (; below > wanted; below--) cursor = memberBefore(members, cursor);
        for (cursor = memberFrom(members, cursor); below < wanted; below++) cursor = memberFrom(members, cursor + 1);
        const lower = key[order[start + cursor]];
        out[t] = share === 0 ? lower : lower + share * (key[order[start + memberFrom(members, cursor + 1)]] - lower);
        if (t + 1 === end) break;
        flip(t + 1);
        flip(t + 1 - n);
        below += Number(rankOf[t + 1] < cursor) - Number(rankOf[t + 1 - n] < cursor);
      }
    }
  }
  for (let t = 0, lastMissing = -n; t < x.length; t++) {
    if (Number.isNaN(x[t])) lastMissing = t;
    if (t - lastMissing < n) for (const out of outs) out[t] = NaN;
  }
  return outs;
}

/** One series for each of `levels`, over windows of `n` bars. */
export function quantiles(x: Series, n: number, levels: readonly number[]): Series[] {
  const positions = levels.map((q) => q * (n - 1));
  return valuesAtPositions(x, n, positions);
}

/** The IQR of each window of `x`, given its quartiles. */
export function interquartileRange(x: Series, n: number, q25: Series, q75: Series): Series {
  const magnitude = mean(absolute(x), n);
  return zip(q25, q75, (low, high, t) => spreadOrZero(high - low, magnitude[t]));
}

export function medianAndRange(x: Series, n: number): { median: Series; range: Series } {
  const [q25, median, q75] = quantiles(x, n, [0.25, 0.5, 0.75]);
  return { median, range: interquartileRange(x, n, q25, q75) };
}
