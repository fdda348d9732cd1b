/** Prints a measured figure beside its target. A miss makes the benchmark exit with 1. */
export function target(label: string, value: number, goal: { atLeast: number } | { atMost: number }, unit = '') {
  const met = 'atLeast' in goal ? value >= goal.atLeast : value <= goal.atMost;
  const wanted = 'atLeast' in goal ? `at least ${goal.atLeast}` : `at most ${goal.atMost}`;
  console.log(`${met ? 'met   ' : 'MISSED'} ${label}: ${Number(value.toPrecision(3))}${unit} (${wanted}${unit})`);
  if (!met) process.exitCode = 1;
}
