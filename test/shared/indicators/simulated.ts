// Simulated markets, from a seed.
export const DAY = 86_400_000;

export function random(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export type Simulated = ReturnType<typeof simulate>;

/** A random walk. A `tick` rounds prices and volumes coarsely, which makes ties. */
export function simulate(seed: number, length: number, { tick = 0, step = DAY, swing = 0.02 } = {}) {
  const next = random(seed);
  const shock = () => swing * (next() + next() + next() - 1.5);
  const round = (price: number) => (tick ? Math.max(tick, Math.round(price / tick) * tick) : price);
  const [time, open, high, low, close, volume] = Array.from({ length: 6 }, () => new Float64Array(length));
  for (let t = 0, price = 100; t < length; t++) {
    const first = price * Math.exp(shock() / 3);
    price = first * Math.exp(shock());
    time[t] = Date.UTC(2001, 0, 1) + t * step;
    open[t] = round(first);
    close[t] = round(price);
    high[t] = round(Math.max(first, price) * Math.exp(Math.abs(shock()) / 2));
    low[t] = round(Math.min(first, price) / Math.exp(Math.abs(shock()) / 2));
    volume[t] = tick ? 100 * Math.floor(6 * next()) : 1000 * Math.exp(2 * next());
  }
  return { symbol: `M${seed}`, time, open, high, low, close, volume };
}

export function keepBars(bars: Simulated, keep: (t: number) => boolean): Simulated {
  const { symbol, time, open, high, low, close, volume } = bars;
  const cut = (column: Float64Array) => column.filter((_, t) => keep(t));
  return {
    symbol,
    time: cut(time),
    open: cut(open),
    high: cut(high),
    low: cut(low),
    close: cut(close),
    volume: cut(volume),
  };
}

/** Bars whose four prices are all the close. */
export function fromCloses(closes: ArrayLike<number>, symbol = 'M'): Simulated {
  const close = Float64Array.from(closes);
  const time = close.map((_, t) => t * DAY);
  return { symbol, time, open: close, high: close, low: close, close, volume: close.map(() => 1) };
}

/** Multiplies every price from bar `from` on, as an unadjusted split does. */
export function withJump(bars: Simulated, from: number, factor: number): Simulated {
  const jump = (column: Float64Array) => column.map((price, t) => (t < from ? price : price * factor));
  return { ...bars, open: jump(bars.open), high: jump(bars.high), low: jump(bars.low), close: jump(bars.close) };
}
