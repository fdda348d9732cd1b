/** The least and greatest value that a family's stated range allows. */
function boundsOf(range: string, parameters: number[]): [number, number] {
  const bounds: Record<string, [number, number] | undefined> = {
    '±50': [-50, 50],
    '±100': [-100, 100],
    '0…100': [0, 100],
    '0, 1': [0, 1],
    '−1, 0, 1': [-1, 1],
    '0, 1, 2, …': [0, Number.MAX_VALUE],
    '≥ 0': [0, Number.MAX_VALUE],
    '2/9…1': [2 / 9, 1],
    'lo…hi': [parameters[2], parameters[3]],
    price: [Number.MIN_VALUE, Number.MAX_VALUE],
    'log₁₀ price': [-30, 30],
    any: [-Number.MAX_VALUE, Number.MAX_VALUE],
  };
  return bounds[range]!;
}

/** The values that are neither missing nor in the range. */
export function outsideOf(range: string, parameters: number[], values: Iterable<number>) {
  const [least, greatest] = boundsOf(range, parameters);
  const counted = /^−?[01],|^lo…/.test(range);
  return [...values].filter((value) => value < least || value > greatest || (counted && value % 1 > 0));
}
