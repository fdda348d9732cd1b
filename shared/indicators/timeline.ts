// Markets are matched by exact timestamp, with no filling.

/** For each of `times`, its position in `other`, or −1. */
export function positionsIn(times: Float64Array, other: Float64Array): Int32Array {
  let position = 0;
  return new Int32Array(times.length).map((_, t) => {
    while (position < other.length && other[position] < times[t]) position++;
    return other[position] === times[t] ? position : -1;
  });
}

/** Each time at which any market has a bar, as that bar's position in each market, or −1. The array is reused. */
export function* eachTime(times: readonly ArrayLike<number>[]): Generator<Int32Array> {
  const next = new Int32Array(times.length);
  const bars = new Int32Array(times.length);
  const upcoming = (market: number): number =>
    next[market] < times[market].length ? times[market][next[market]] : Infinity;
  for (;;) {
    let now = Infinity;
    for (let market = 0; market < times.length; market++) now = Math.min(now, upcoming(market));
    if (now === Infinity) return;
    for (let market = 0; market < times.length; market++) bars[market] = upcoming(market) === now ? next[market]++ : -1;
    yield bars;
  }
}
