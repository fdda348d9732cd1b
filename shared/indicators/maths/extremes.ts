// Moving extremes. Each bar enters and leaves a queue of candidates once, whatever the window.
import { map, missing, type Series } from './series.ts';

/** 1 looks for the greatest value, and −1 for the least. */
export type Direction = 1 | -1;

/** How many bars ago the window of `n` had its extreme. The latest bar wins a tie. */
export function ageOfExtreme(x: Series, n: number, direction: Direction): Series {
  const out = missing(x.length);
  const queue = new Int32Array(x.length);
  let head = 0;
  let tail = 0;
  let lastMissing = -1;
  for (let t = 0; t < x.length; t++) {
    if (Number.isNaN(x[t])) {
      lastMissing = t;
      head = tail;
      continue;
    }
    while (tail > head && direction * x[queue[tail - 1]] <= direction * x[t]) tail--;
    queue[tail++] = t;
    if (queue[head] <= t - n) head++;
    if (t - lastMissing >= n) out[t] = t - queue[head];
  }
  return out;
}

export const extreme = (x: Series, n: number, direction: Direction): Series =>
  map(ageOfExtreme(x, n, direction), (age, t) => x[t - age]);

export const highest = (x: Series, n: number): Series => extreme(x, n, 1);
export const lowest = (x: Series, n: number): Series => extreme(x, n, -1);

/** How many successive earlier bars do not pass this one. */
export function runUnpassed(x: Series, direction: Direction): Series {
  const run = new Float64Array(x.length);
  for (let t = 0; t < x.length; t++) {
    let bar = t - 1;
    while (bar >= 0 && direction * x[bar] <= direction * x[t]) bar -= run[bar] + 1;
    run[t] = t - 1 - bar;
  }
  return run;
}
