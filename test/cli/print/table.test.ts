import { expect, it } from 'vitest';
import { formatTable, type Column } from '../../../cli/print/table.ts';

const COLUMNS: Column<string[]>[] = [
  { heading: 'Name', cell: ([name]) => name },
  { heading: 'Sales', cell: ([, sales]) => sales, align: 'right' },
];

it('aligns each column to its widest cell', () => {
  expect(formatTable(COLUMNS, [['toledo', '7']])).toBe('Name    Sales\ntoledo      7\n');
});

it('prints no control character from a cell', () => {
  expect(formatTable(COLUMNS, [['a\x1b\nb', '']])).toBe('Name  Sales\na\uFFFD\uFFFDb\n');
});
