import fc from 'fast-check';
import { expect, it } from 'vitest';
import { logShapeOf } from '../../../../shared/method/tpl/shape.ts';
import { sortDays } from '../../../../shared/method/tpl/sorted-days.ts';
import { Sweeper } from '../../../../shared/method/tpl/sweep.ts';
import { bestHeights, boundedShapes, dayLogs } from './literal.ts';

it('puts every day at its best position, whichever shapes were swept before', () => {
  const windows = fc.array(dayLogs(200), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(windows, fc.array(boundedShapes, { minLength: 3, maxLength: 3 }), (days, shapes) => {
      const sweeper = new Sweeper(sortDays(days));
      for (const shape of shapes.map(logShapeOf)) {
        const reach = sweeper.sweep(shape);
        const total = sweeper.sales * (shape.aM * reach.middle - shape.aL * reach.left + shape.aR * reach.right);
        expect(total).toBeCloseTo(
          days.reduce((sum, logs) => sum + bestHeights(shape, logs), 0),
          6,
        );
        expect(reach).toEqual(new Sweeper(sortDays(days)).sweep(shape));
      }
    }),
    { numRuns: 50 },
  );
});
