import { generate, map, type Series } from '../maths/series.ts';
import { squash } from '../maths/squash.ts';
import { whole, type Topic } from './family.ts';

/** At each bar, the latest `length` bits 1{x > x[1]} as a number. The newest is its lowest bit. */
function words(x: Series, length: number): Int32Array {
  const out = new Int32Array(x.length);
  for (let t = 1; t < x.length; t++) out[t] = ((out[t - 1] << 1) | Number(x[t] > x[t - 1])) & (2 ** length - 1);
  return out;
}

/** −Σ P·ln P over each window of `n` symbols, each under `alphabet`. */
function shannonEntropy(symbols: Int32Array, alphabet: number, n: number): Series {
  // Σ count·ln count is kept as a whole number of tiny units, so adding and removing terms leaves no error behind.
  const unit = (n * Math.log(n)) / 2 ** 52;
  const terms = generate(n + 1, (count) => (count === 0 ? 0 : Math.round((count * Math.log(count)) / unit)));
  const counts = new Int32Array(alphabet);
  let total = 0;
  const add = (symbol: number, change: number): void => {
    total += terms[counts[symbol] + change] - terms[counts[symbol]];
    counts[symbol] += change;
  };
  return generate(symbols.length, (t) => {
    if (t >= n) add(symbols[t - n], -1);
    add(symbols[t], 1);
    return t < n - 1 ? NaN : ((terms[n] - total) * unit) / n;
  });
}

/** ENT */
const entropy = (x: Series, w: number): Series =>
  map(shannonEntropy(words(x, w), 2 ** w, 10 * 2 ** w - w + 1), (nats) => {
    const share = Math.min(1, nats / (w * Math.LN2));
    return squash(8 * (w === 1 ? 0.4 - (1.00000001 - share) ** (1 / 5) : 0.65 - 1 / w - (1 - share) ** (1 / w)));
  });

/** MI. J is the entropy of the newest bit, plus that of the older word, less that of both together. */
function mutualInformation(x: Series, w: number): Series {
  const runs = words(x, w + 1);
  const entropyOf = (part: (run: number) => number): Series =>
    shannonEntropy(runs.map(part), 2 ** (w + 1), 20 * 2 ** w - w);
  const newest = entropyOf((run) => run & 1);
  const older = entropyOf((run) => run >> 1);
  const together = entropyOf((run) => run);
  return map(together, (both, t) => squash(3 * (10 * Math.sqrt(w) * (newest[t] + older[t] - both) - 0.12 * w - 0.04)));
}

export const information: Topic = {
  title: 'Entropy and mutual information',
  notes: `Turn a series x into bits 1{x > x[1]}. The word length w is 1 … 10. Probabilities are relative frequencies, and 0·ln 0 = 0.

- ENT(x): take the latest 10·2^w bits and every overlapping run of w bits among them. E = −Σ P·ln P/(w·ln 2), capped at 1.
  For w ≥ 2, ENT = S(8·(0.65 − 1/w − (1−E)^{1/w})). For w = 1, ENT = S(8·(0.4 − (1.00000001−E)^{1/5})).
- MI(x): take the latest 20·2^w bits and every overlapping run of w+1 bits. Split each run into its newest bit a and the older
  word b. J = Σ P(a,b)·ln(P(a,b)/(P(a)·P(b))). MI = S(3·(10·√w·J − 0.12·w − 0.04)).`,
  families: [
    {
      name: 'PRICE ENTROPY',
      parameters: [whole('w', 1, 10)],
      formula: 'ENT(C)',
      range: '±50',
      inputs: 'C',
      standing: 'B',
      first: ['10·2^w', ([w]) => 10 * 2 ** w],
      compute: ({ close }, [w]) => entropy(close, w),
    },
    {
      name: 'VOLUME ENTROPY',
      parameters: [whole('w', 1, 10)],
      formula: 'ENT(V)',
      range: '±50',
      inputs: 'V',
      standing: 'B',
      first: ['10·2^w', ([w]) => 10 * 2 ** w],
      compute: ({ volume }, [w]) => entropy(volume, w),
    },
    {
      name: 'PRICE MUTUAL INFORMATION',
      parameters: [whole('w', 1, 10)],
      formula: 'MI(C)',
      range: '±50',
      inputs: 'C',
      standing: 'B',
      first: ['20·2^w', ([w]) => 20 * 2 ** w],
      compute: ({ close }, [w]) => mutualInformation(close, w),
    },
    {
      name: 'VOLUME MUTUAL INFORMATION',
      parameters: [whole('w', 1, 10)],
      formula: 'MI(V)',
      range: '±50',
      inputs: 'V',
      standing: 'B',
      first: ['20·2^w', ([w]) => 20 * 2 ** w],
      compute: ({ volume }, [w]) => mutualInformation(volume, w),
    },
  ],
};
