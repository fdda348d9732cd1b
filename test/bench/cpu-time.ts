/** The CPU time of one call, in milliseconds. */
export function cpuTime(work: () => unknown) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
