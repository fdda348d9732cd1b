// The follow-through index of one period: a low-pass filter over a block of bars, and its legs against its noise.
import type { Series } from './series.ts';

/** Keeps a quotient finite where the channel has no width. */
export const LEAST_WIDTH = 1e-5;

/** k_0 … k_h */
function taps(h: number, period: number): Float64Array {
  const k = new Float64Array(h + 1).map((_, i) => {
    if (i === 0) return 2 / period;
    const angle = (Math.PI * i) / h;
    const taper =
      0.35577019 + 0.4873966 * Math.cos(angle) + 0.14422994 * Math.cos(2 * angle) + 0.0126033 * Math.cos(3 * angle);
    return (Math.sin((2 * Math.PI * i) / period) / (Math.PI * i)) * taper * (i === h ? 0.5 : 1);
  });
  const total = 2 * k.reduce((sum, tap) => sum + tap) - k[0];
  return k.map((tap) => tap / total);
}

/** Fills `block` with the b values of `y` up to `t`, then h more from the least-squares line through the last h + 1. */
export function fillBlock(block: Float64Array, y: Series, t: number, h: number): void {
  const b = block.length - h;
  for (let j = 0; j < b; j++) block[j] = y[t - b + 1 + j];
  let level = 0;
  let slope = 0;
  for (let i = 0; i <= h; i++) {
    level += (y[t - i] - y[t]) / (h + 1);
    slope += ((h / 2 - i) * (y[t - i] - y[t]) * 12) / (h * (h + 1) * (h + 2));
  }
  for (let i = 1; i <= h; i++) block[b - 1 + i] = y[t] + level + slope * (h / 2 + i);
}

export class FollowThrough {
  readonly period: number;
  /** LP */
  lowpass = NaN;
  /** Wd */
  width = NaN;
  /** X */
  ratio = NaN;

  readonly #b: number;
  readonly #h: number;
  readonly #taps: Float64Array;
  readonly #filtered: Float64Array;
  readonly #legs: Float64Array;
  /** The largest gaps between filter and price, falling, down to the one that is the width. */
  readonly #largest: Float64Array;

  constructor(b: number, h: number, period: number) {
    this.period = period;
    this.#b = b;
    this.#h = h;
    this.#taps = taps(h, period);
    this.#filtered = new Float64Array(b);
    this.#legs = new Float64Array(b);
    this.#largest = new Float64Array(b - h + 1 - Math.floor((95 * (b - h + 1)) / 100));
  }

  /** Takes the block of each bar in turn. */
  advance(block: Float64Array): void {
    const b = this.#b;
    const h = this.#h;
    const k = this.#taps;
    const f = this.#filtered;
    // Points that did not reach into the last block's extension keep their values.
    f.copyWithin(0, 1);
    for (let j = Number.isNaN(this.lowpass) ? h : Math.max(h, b - 1 - h); j < b; j++) {
      let value = k[0] * block[j];
      for (let i = 1; i <= h; i++) value += k[i] * (block[j - i] + block[j + i]);
      f[j] = value;
    }
    this.lowpass = f[b - 1];
    this.width = this.#widthOf(block);
    this.ratio = this.#meanLongLeg() / (this.width + LEAST_WIDTH);
  }

  #widthOf(block: Float64Array): number {
    const largest = this.#largest.fill(0);
    for (let j = this.#h; j < this.#b; j++) {
      const gap = Math.abs(this.#filtered[j] - block[j]);
      let place = largest.length - 1;
      if (gap <= largest[place]) continue;
      for (; place > 0 && largest[place - 1] < gap; place--) largest[place] = largest[place - 1];
      largest[place] = gap;
    }
    return largest[largest.length - 1];
  }

  #meanLongLeg(): number {
    const f = this.#filtered;
    const legs = this.#legs;
    let count = 0;
    let start = f[this.#h];
    let lastStep = 0;
    for (let j = this.#h + 1; j < f.length - 1; j++) {
      const step = f[j] - f[j - 1];
      if (step * lastStep < 0) {
        legs[count++] = Math.abs(f[j - 1] - start);
        start = f[j - 1];
      }
      if (step !== 0) lastStep = step;
    }
    if (lastStep === 0) return 0;
    legs[count++] = Math.abs(f[f.length - 1] - start);

    let longest = 0;
    for (let i = 0; i < count; i++) longest = Math.max(longest, legs[i]);
    let total = 0;
    let long = 0;
    for (let i = 0; i < count; i++) {
      if (legs[i] <= 0.2 * longest) continue;
      total += legs[i];
      long++;
    }
    return long === 0 ? 0 : total / long;
  }
}
