import { describe, expect, it } from 'vitest';
import { parseVariables } from '../../../shared/indicators/index.ts';
import { CASES } from './cases.ts';
import { naively, READINGS } from './naive/reading.ts';
import { DAY, keepBars, simulate } from './simulated.ts';
import { expectSeries, present, valuesOf } from './values.ts';

const STEP = DAY / 2;
/** The level cancels out of DAUB MEAN, the block sets only FTI LOWPASS's first bar, and a count cannot change alone. */
const INERT: Record<string, number | undefined> = { 'DAUB MEAN': 1, 'FTI LOWPASS': 0, 'PURIFIED INDEX': 4 };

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
    const telling = new Set<number>();
    for (const bars of [simulate(1, length, { step }), rough(length, step)]) {
      for (const parameters of settings) {
        const definition = [name, ...parameters].join(' ');
        const reading = naively(name, parameters, bars, index);
        const expected = Array.from(bars.time, (_, t) => reading(t));
        const [actual] = valuesOf(definition, [bars], { indexes: [index] });
        expectSeries(actual, expected, `${definition} on ${bars.symbol}`);
        expect(present(expected).length, definition).toBeGreaterThan(50);
        for (const value of present(expected)) seen.add(value);
        for (const i of parameters.keys()) {
          const nudged = [name, ...parameters.with(i, parameters[i] + 1)].join(' ');
          if (telling.has(i) || parseVariables(`X: ${nudged}`).errors.length > 0) continue;
          const [other] = valuesOf(nudged, [bars], { indexes: [index] });
          if (other.some((value, t) => Math.abs(value - actual[t]) > 1e-4)) telling.add(i);
        }
      }
    }
    expect(seen.size, 'a constant would prove nothing').toBeGreaterThan(1);
    const unfelt = [...settings[0].keys()].filter((i) => !telling.has(i) && i !== INERT[name]);
    expect(unfelt, 'parameters that could be off by one and go unseen').toEqual([]);
  });
});
