/** Insertions, deletions and changes of one letter, and swaps of two neighbours. */
export function editDistance(a: string, b: string): number {
  let [twoAbove, above, row] = [0, 1, 2].map(() => new Int32Array(b.length + 1).map((_, j) => j));
  for (let i = 1; i <= a.length; i++) {
    [twoAbove, above, row] = [above, row, twoAbove];
    row[0] = i;
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
    }
  }
  return row[b.length];
}
