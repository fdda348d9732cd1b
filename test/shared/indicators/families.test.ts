import { describe, expect, it } from 'vitest';
import { CASES } from './cases.ts';
import { naively, READINGS } from './naive/reading.ts';
import { DAY, keepBars, simulate } from './simulated.ts';
import { expectSeries, present, valuesOf } from './values.ts';

const STEP = DAY / 2;

/** Coarse prices and volumes, full of ties, with no volume at the start and a stretch where nothing trades. */
function rough(length: number, step: number) {
  const bars = simulate(2, length, { tick: 0.5, step });
  for (const column of [bars.open, bars.high, bars.low, bars.close])
    column.fill(bars.close[length - 61], length - 60, length - 35);
  bars.volume.fill(0, 0, 3).fill(0, length - 50, length - 30);
  return bars;
}

describe('each family agrees with a naive reading of its definition', () => {
  it('has a reading for all 151', () => {
    expect(CASES.map(({ name }) => name).sort()).toEqual(Object.keys(READINGS).sort());
    expect(CASES).toHaveLength(151);
  });

  it.each(CASES.map((family) => [family.name, family] as const))('%s', (name, { settings }) => {
    const length = /DAUB|INDICATOR|(SUM|PRODUCT) PRICE|CLOSE MINUS|INFORMATION/.test(name) ? 340 : 180;
    const step = name === 'INTRADAY RETURN' ? STEP / 3 : STEP * 3;
    const index = keepBars(simulate(3, length + 5, { step }), (t) => t % 37 !== 5);
    const seen = new Set<number>();
    for (const bars of [simulate(1, length, { step }), rough(length, step)]) {
      for (const parameters of settings) {
        const definition = [name, ...parameters].join(' ');
        const reading = naively(name, parameters, bars, index);
        const expected = Array.from(bars.time, (_, t) => reading(t));
        expectSeries(
          valuesOf(definition, [bars], { indexes: [index] })[0],
          expected,
          `${definition} on ${bars.symbol}`,
        );
        expect(present(expected).length, definition).toBeGreaterThan(50);
        for (const value of present(expected)) seen.add(value);
      }
    }
    expect(seen.size, 'a constant would prove nothing').toBeGreaterThan(1);
  });
});
