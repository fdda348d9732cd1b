import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_METHOD_SETTINGS } from '../../../../shared/method/method-settings.ts';
import { clamp, logShapeOf, type LogShape } from '../../../../shared/method/tpl/shape.ts';
import { Reach, SlopeSolver } from '../../../../shared/method/tpl/slopes.ts';
import { across, boundedShapes, logMass } from './literal.ts';

const STEPS = [-0.01, 0, 0.01];

it('finds slopes within the bounds that no nearby slopes beat', () => {
  fc.assert(
    fc.property(boundedShapes, across(0, 1), across(0, 1), across(0, 1), (start, left, share, right) => {
      const shape = logShapeOf(start);
      const reach = Object.assign(new Reach(), { left: left ** 3, middle: share * shape.w, right: right ** 3 });
      const valueOf = (s: LogShape) => s.aM * reach.middle - s.aL * reach.left + s.aR * reach.right - logMass(s);

      const value = new SlopeSolver(DEFAULT_METHOD_SETTINGS).solve(shape, reach);

      expect(value).toBeCloseTo(valueOf(shape), 9);
      for (const slopes of [
        [1.01, shape.aL, 11],
        [-11, shape.aR, -1],
        [shape.aR, shape.aM, shape.aL],
      ]) {
        expect(slopes).toEqual(slopes.toSorted((a, b) => a - b));
      }
      const nearby = STEPS.flatMap((toL) =>
        STEPS.flatMap((toR) =>
          STEPS.map((toM) => {
            const [aL, aR] = [clamp(shape.aL + toL, 1.01, 11), clamp(shape.aR + toR, -11, -1)];
            return valueOf({ w: shape.w, aL, aM: clamp(shape.aM + toM, aR, aL), aR });
          }),
        ),
      );
      expect(Math.max(...nearby)).toBeLessThan(value + 1e-7);
    }),
    { numRuns: 3000 },
  );
});
