import type { History } from '../language/definition.ts';
import { medianAndRange } from '../maths/quantiles.ts';
import { divide, lag, subtract, type Series } from '../maths/series.ts';
import { squashed } from '../maths/squash.ts';

/** CENTER, SCALE and NORMALIZE, by the median and IQR of the n bars before each. */
export function againstHistory({ kind, n }: History, x: Series): Series {
  const { median, range } = medianAndRange(lag(x, 1), n);
  switch (kind) {
    case 'CENTER':
      return subtract(x, median);
    case 'SCALE':
      return squashed(divide(x, range), 0.25);
    case 'NORMALIZE':
      return squashed(divide(subtract(x, median), range), 0.5);
  }
}
