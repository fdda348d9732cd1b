import { expect, it } from 'vitest';
import { startProgress } from '../../../cli/print/progress.ts';

function written(isTTY: boolean, columns: number) {
  const lines: string[] = [];
  const progress = startProgress(10, 'days', { isTTY, columns, write: (text) => lines.push(text) });
  progress.advance(5);
  progress.end();
  return lines.map((line) => line.replace('\r\x1b[K', '|'));
}

it('redraws one line on a terminal, and erases it at the end', () => {
  expect(written(true, 80).slice(1)).toEqual(['|[###############...............] 5 of 10 days', '|']);
});

it('stays within a narrow terminal', () => {
  expect(written(true, 6)[1]).toBe('|[####');
});

it('writes nothing to a pipe', () => {
  expect(written(false, 80)).toEqual([]);
});
