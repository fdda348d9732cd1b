import { expect, it } from 'vitest';
import { formatCsv } from '../../../shared/support/csv.ts';

it('ends each row with a line feed, and quotes only what needs it', () => {
  expect(
    formatCsv([
      ['a,b', 'say "hi"', 'two\nlines'],
      [-1.5, null, 'plain'],
    ]),
  ).toBe('"a,b","say ""hi""","two\nlines"\n-1.5,,plain\n');
  expect(formatCsv([])).toBe('');
});

it.each(['=1+1', '+1', '-1', '@SUM(A1)', '\tx', ' =1', '=1\n2'])('keeps %j from running as a formula', (text) => {
  expect(formatCsv([[text]])).toBe(`"'${text}"\n`);
});
