import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareSales, mergeSales } from '../../../shared/sales/merge.ts';

const sale = (more = {}) => ({ date: '2020-01-02', price: 300_000, area: 1500, ...more });
const merged = (...files: ReturnType<typeof sale>[][]) => mergeSales(files).toSorted(compareSales);

test('a sale with an id counts once, with its greatest area', () => {
  expect(merged([sale({ id: 'a' })], [sale({ id: 'a', area: 1600 })])).toEqual([sale({ id: 'a', area: 1600 })]);
});

test('two homes sold at one price on one day both count', () => {
  expect(merged([sale({ id: 'a' })], [sale({ id: 'b' })])).toHaveLength(2);
  expect(merged([sale()], [sale({ area: 1501 })])).toHaveLength(2);
  expect(merged([sale({ zone: 'x' })], [sale({ zone: 'y' })])).toHaveLength(2);
});

test('identical rows with no id count as often as in the file that has most, not as their sum', () => {
  expect(merged([sale(), sale()], [sale(), sale(), sale()], [sale()])).toHaveLength(3);
});

test('a file with no ids or zones does not double the sales of one that has them', () => {
  const known = [sale({ id: 'a', zone: 'x' }), sale({ id: 'b', zone: 'y' })];
  expect(merged(known, [sale(), sale()])).toEqual(known);
  expect(merged([sale({ zone: 'x' })], [sale()])).toEqual([sale({ zone: 'x' })]);
  expect(merged(known, [sale(), sale(), sale()])).toHaveLength(3);
});

test('neither the order of files nor a repeated file changes the result', () => {
  const maybe = (...values: string[]) => fc.constantFrom(undefined, ...values);
  const row = fc.record({ area: fc.constantFrom(1500, 1600), id: maybe('a', 'b'), zone: maybe('x', 'y') }).map(sale);
  // The reader leaves no id twice in one file.
  const file = fc.uniqueArray(row, { maxLength: 5, selector: (one) => ('id' in one && one.id) || one });
  fc.assert(
    fc.property(file, file, file, (a, b, c) => {
      expect(merged(c.toReversed(), a, b, a)).toEqual(merged(a, b, c));
    }),
    { numRuns: 1000 },
  );
});
