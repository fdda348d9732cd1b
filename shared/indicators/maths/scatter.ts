import { spreadOrZero } from './series.ts';

/** When a sum of squares falls to this share of its peak, what was taken out has taken too many digits with it. */
const WORST_SHRINK = 1e-3;

/**
 * The mean and the scatter matrix, Σ(x − mean)(x − mean)ᵀ, of a window of vectors. A move by one vector costs size².
 * The sums are made afresh once in each window's length, and after an outlier leaves, so error does not build up.
 */
export class Scatter {
  readonly size: number;
  readonly mean: Float64Array;
  /** Row by row. Only the lower triangle is kept. */
  readonly matrix: Float64Array;
  /** A move adds added·addedᵀ to the matrix and takes away removed·removedᵀ. */
  readonly added: Float64Array;
  readonly removed: Float64Array;
  /** Moves since the sums were made afresh. */
  moves = 0;

  readonly #rows: readonly Float64Array[];
  readonly #length: number;
  readonly #peaks: Float64Array;
  #last = -Infinity;

  constructor(rows: readonly Float64Array[], size: number, length: number) {
    this.#rows = rows;
    this.#length = length;
    this.size = size;
    this.matrix = new Float64Array(size * size);
    this.mean = new Float64Array(size);
    this.added = new Float64Array(size);
    this.removed = new Float64Array(size);
    this.#peaks = new Float64Array(size);
  }

  /** Makes row `last` the window's newest. */
  endAt(last: number): void {
    const follows = last === this.#last + 1 && this.moves < this.#length;
    this.#last = last;
    if (!follows || !this.#move()) this.rebuild();
  }

  /** The sum of squares of one coordinate, or 0 if that is only rounding error. */
  squares(i: number): number {
    const squares = this.matrix[i * this.size + i];
    return spreadOrZero(Math.sqrt(squares / this.#length), Math.abs(this.mean[i])) === 0 ? 0 : squares;
  }

  rebuild(): void {
    const { size, mean, matrix } = this;
    const window = this.#rows.slice(this.#last + 1 - this.#length, this.#last + 1);
    const centred = Array.from({ length: size }, (_, i) => {
      const column = new Float64Array(window.length).map((_, row) => window[row][i] - window[0][i]);
      const offset = column.reduce((total, value) => total + value) / column.length;
      mean[i] = window[0][i] + offset;
      return column.map((value) => value - offset);
    });
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) matrix[i * size + j] = dot(centred[i], centred[j]);
      this.#peaks[i] = matrix[i * size + i];
    }
    this.moves = 0;
  }

  /** False if the result cannot be trusted. */
  #move(): boolean {
    const { size, mean, matrix, added, removed } = this;
    const n = this.#length;
    const [newest, oldest] = [this.#rows[this.#last], this.#rows[this.#last - n]];
    const weight = Math.sqrt(n / (n + 1));
    for (let i = 0; i < size; i++) {
      added[i] = weight * (newest[i] - mean[i]);
      mean[i] += (newest[i] - mean[i]) / (n + 1);
      removed[i] = (oldest[i] - mean[i]) / weight;
      mean[i] -= (oldest[i] - mean[i]) / n;
      const row = i * size;
      this.#peaks[i] = Math.max(this.#peaks[i], matrix[row + i] + added[i] ** 2);
      for (let j = 0; j <= i; j++) matrix[row + j] += added[i] * added[j] - removed[i] * removed[j];
      if (matrix[row + i] < WORST_SHRINK * this.#peaks[i]) return false;
    }
    this.moves++;
    return true;
  }
}

function dot(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}
