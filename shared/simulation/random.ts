/** Uniform numbers strictly between 0 and 1, the same for the same seed. Marsaglia's xorshift128. */
export function seededRandom(seed: number): () => number {
  let [x, y, z, w] = [Math.imul(seed, 0x9e3779b1) ^ 123456789, 362436069, 521288629, 88675123];
  const random = (): number => {
    const t = x ^ (x << 11);
    x = y;
    y = z;
    z = w;
    w ^= (w >>> 19) ^ t ^ (t >>> 8);
    return ((w >>> 0) + 0.5) / 0x1_0000_0000;
  };
  // Near seeds give near numbers at first.
  for (let step = 0; step < 64; step++) random();
  return random;
}

/** A standard normal draw, by the Box-Muller transform. */
export function normal(random: () => number): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** A Poisson draw: the arrivals, at a rate of one, in a time of `mean`. */
export function poisson(random: () => number, mean: number): number {
  let count = 0;
  for (let time = -Math.log(random()); time < mean; time -= Math.log(random())) count++;
  return count;
}
