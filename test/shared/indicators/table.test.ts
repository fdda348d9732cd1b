import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseVariables } from '../../../shared/indicators/index.ts';
import { CASES } from './cases.ts';
import { outsideOf } from './ranges.ts';
import { DAY, fromCloses, keepBars, simulate, withJump, type Simulated } from './simulated.ts';
import { present, valuesOf } from './values.ts';

const EVERY = CASES.flatMap((family) =>
  family.settings.map((values) => ({ ...family, values, definition: [family.name, ...values].join(' ') })),
);
type Case = (typeof EVERY)[number];

/** Works out a first or last bar from the text that the catalogue shows. */
function stated(text: string, { name, parameters, values }: Case): number {
  const given = Object.fromEntries(parameters.map((parameter, i) => [parameter.name, values[i] ?? parameter.default]));
  const { n, m, s0, inc, count } = given;
  const derived = {
    l: Math.floor(n * Math.max(m, 1)),
    w: Math.max(250, 2 * (name.startsWith('DAUB') ? 2 ** Math.ceil(Math.log2(n)) : n)),
    widest: s0 + (count - 1) * inc,
    longest: Math.max(...values.slice(5)),
  };
  const code = text
    .replace('max s', 'widest')
    .replace('max ℓ', 'longest')
    .replaceAll('−', '-')
    .replace('·', '*')
    .replace('^', '**')
    .replace(/(\d)([a-zP])/g, '$1*$2');
  return runInNewContext(code, { ...derived, ...given, max: Math.max }) as number;
}

const HOURLY = { step: DAY / 24 };
const barsFor = ({ name }: Case, seed: number) => simulate(seed, 600, name === 'INTRADAY RETURN' ? HOURLY : {});
const run = (it: Case, bars: Simulated, clean?: number, index = barsFor(it, 9)) =>
  valuesOf(it.definition, [bars], { indexes: [index], clean })[0];
const firstValue = (values: number[]) => values.findIndex((value) => !Number.isNaN(value));

describe('every family', () => {
  it('starts at its stated first bar', () => {
    for (const it of EVERY) {
      const bars = barsFor(it, 4);
      const [, starter] = /^first (\w+)/.exec(it.first) ?? [];
      const first = starter ? valuesOf(`${starter} ${it.values[0]}`, [bars])[0].indexOf(1) : stated(it.first, it);
      expect(firstValue(run(it, bars)), it.definition).toBe(first);
    }
  });

  it('keeps every value, to the last bit, when later bars are cut off, unless it is flagged future', () => {
    for (const it of EVERY.filter(({ future }) => !future)) {
      const [bars, index] = [barsFor(it, 4), barsFor(it, 9)];
      const whole = run(it, bars);
      for (const length of [7, 96, 401]) {
        const cut = (all: Simulated) => keepBars(all, (t) => t < length);
        expect(run(it, cut(bars), undefined, cut(index)).join(), it.definition).toBe(whole.slice(0, length).join());
      }
    }
  });

  it('is flagged future only if cutting off later bars does change a value', () => {
    const flagged = EVERY.filter(({ future, values, settings }) => future && values === settings[0]);
    for (const it of flagged) {
      const bars = barsFor(it, 4);
      const whole = run(it, bars);
      const changes = (length: number) =>
        run(
          it,
          keepBars(bars, (t) => t < length),
        ).join() !== whole.slice(0, length).join();
      expect(
        whole.some((_, length) => changes(length)),
        it.definition,
      ).toBe(true);
    }
    expect(flagged).toHaveLength(24);
  });

  const walk = simulate(5, 300);
  it.each<[string, Simulated]>([
    ['flat prices', fromCloses(Array(300).fill(0.1))],
    [
      'prices that go flat',
      { ...fromCloses(walk.close.map((close, t) => (t < 20 ? close : 101.3))), volume: walk.volume },
    ],
    ['steady growth', fromCloses(walk.close.map((_, t) => 1.01 ** t))],
    ['no volume', { ...walk, volume: new Float64Array(300) }],
    ['volume that stops', { ...walk, volume: walk.volume.map((volume, t) => (t < 5 ? volume : 0)) }],
    ['no bars', simulate(5, 0)],
    ['one bar', simulate(5, 1)],
    ['three bars', simulate(5, 3)],
  ])('stays in its range, with no infinity and no throw, on %s', (_, bars) => {
    for (const it of EVERY) {
      const values = run(it, bars, 0.6, bars);
      expect(values).toHaveLength(bars.time.length);
      expect(outsideOf(it.range, it.values, values), it.definition).toEqual([]);
    }
  });

  it('has values on flat prices, but for those defined to be missing', () => {
    const flat = { ...fromCloses(Array(600).fill(0.1)), time: simulate(1, 600).time };
    const empty = EVERY.filter((it) => present(run(it, flat)).length === 0).map(({ name }) => name);
    expect([...new Set(empty)]).toEqual([
      'BOLLINGER WIDTH',
      'DELTA BOLLINGER WIDTH',
      'PURIFIED INDEX',
      'SUPPORT',
      'NEWLO COUNT',
      'RESISTANCE',
      'NEWHI COUNT',
      'INTRADAY RETURN',
    ]);
  });

  it('is missing throughout a market with no volume, if it uses volume', () => {
    const bars = { ...walk, volume: new Float64Array(300) };
    const users = EVERY.filter(({ inputs }) => inputs.includes('V'));
    expect(users.flatMap((it) => present(run(it, bars)))).toEqual([]);
    expect(new Set(users.map(({ name }) => name)).size).toBe(23);
  });

  it('leaves the bars as they were', () => {
    const bars = simulate(5, 300);
    for (const it of EVERY) run(it, bars, 0.99, bars);
    expect(bars).toEqual(walk);
  });

  it('loses, under CLEAN RAW DATA, the values whose stated window holds the suspect bar', () => {
    const suspect = 300;
    for (const it of EVERY.filter(({ name }) => name !== 'NEXT MONTH ATR RETURN')) {
      const bars = withJump(barsFor(it, 4), suspect, 0.5);
      const [back, ahead] = it.cleaning === 'window' ? [stated(it.first, it), stated(it.ahead ?? '0', it)] : [0, 0];
      const lost = (t: number) => t - back <= suspect && suspect <= t + ahead;
      expect(run(it, bars, 0.6).join(), it.definition).toBe(
        run(it, bars)
          .map((value, t) => (lost(t) ? NaN : value))
          .join(),
      );
    }
  });

  it('stays in its range for any small parameters that the parser accepts', () => {
    const bars = simulate(6, 280, { tick: 1 });
    let accepted = 0;
    fc.assert(
      fc.property(fc.constantFrom(...EVERY), fc.array(fc.nat(7), { minLength: 8, maxLength: 8 }), (family, picks) => {
        const values = picks.slice(0, family.values.length);
        const it = { ...family, values, definition: [family.name, ...values].join(' ') };
        if (parseVariables(`X: ${it.definition}`).errors.length > 0) return;
        accepted++;
        expect(outsideOf(it.range, values, run(it, bars)), it.definition).toEqual([]);
      }),
      { seed: 1, numRuns: 1500 },
    );
    expect(accepted).toBeGreaterThan(500);
  });
});
