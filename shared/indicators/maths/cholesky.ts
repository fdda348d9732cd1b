import type { Scatter } from './scatter.ts';

/** A pivot at or under this share of its diagonal entry makes the matrix singular. */
const SINGULAR = 1e-12;
/** Under this share, a pivot is too near rounding error to be taken from sums or a factor that have been moved. */
const DOUBTFUL = 1e-8;
/** A factor is made afresh after this many moves, and after one that leaves too little of the determinant. */
const MOVES_PER_FACTORING = 64;
const WORST_SHRINK = 1e-4;

/** The factor R, with RᵀR the matrix of a moving scatter. Following a move costs size², where factoring costs size³/6. */
export class Cholesky {
  readonly #scatter: Scatter;
  /** Row by row; upper triangular. */
  readonly #factor: Float64Array;
  #usable = false;

  constructor(scatter: Scatter) {
    this.#scatter = scatter;
    this.#factor = new Float64Array(scatter.size ** 2);
  }

  /** Call after each move of the scatter. False if its matrix is singular. */
  follow(): boolean {
    const scatter = this.#scatter;
    if (this.#usable && scatter.moves % MOVES_PER_FACTORING !== 0) {
      this.#rotateIn(scatter.added, 1);
      if (this.#rotateIn(scatter.removed, -1) > WORST_SHRINK && this.#leastPivot() > DOUBTFUL) return true;
    }
    this.#usable = this.#factorAfresh();
    if (this.#usable && scatter.moves > 0 && this.#leastPivot() < DOUBTFUL) {
      scatter.rebuild();
      this.#usable = this.#factorAfresh();
    }
    return this.#usable;
  }

  /** (x − mean)ᵀ·matrix⁻¹·(x − mean). */
  squaredDistance(x: Float64Array): number {
    const { size, mean } = this.#scatter;
    const factor = this.#factor;
    const rest = x.map((value, i) => value - mean[i]);
    let total = 0;
    for (let i = 0; i < size; i++) {
      const z = rest[i] / factor[i * size + i];
      total += z * z;
      for (let j = i + 1; j < size; j++) rest[j] -= z * factor[i * size + j];
    }
    return total;
  }

  #factorAfresh(): boolean {
    const scatter = this.#scatter;
    const { size, matrix } = scatter;
    const factor = this.#factor;
    for (let i = 0; i < size; i++) if (scatter.squares(i) === 0) return false;
    for (let i = 0; i < size; i++) {
      const row = i * size;
      for (let j = i; j < size; j++) factor[row + j] = matrix[j * size + i];
      for (let above = 0; above < row; above += size) {
        const multiple = factor[above + i];
        for (let j = i; j < size; j++) factor[row + j] -= multiple * factor[above + j];
      }
      if (!(factor[row + i] > SINGULAR * matrix[row + i])) return false;
      const root = Math.sqrt(factor[row + i]);
      for (let j = i; j < size; j++) factor[row + j] /= root;
    }
    return true;
  }

  /** Adds sign·v·vᵀ to the matrix. Returns the new determinant over the old, or NaN if the new one is not positive. */
  #rotateIn(vector: Float64Array, sign: 1 | -1): number {
    const factor = this.#factor;
    const v = vector.slice();
    let ratio = 1;
    for (let i = 0; i < v.length; i++) {
      const row = i * v.length;
      const sine = v[i] / factor[row + i];
      const cosine = Math.sqrt(1 + sign * sine * sine);
      const [keep, take] = [1 / cosine, (sign * sine) / cosine];
      ratio *= cosine * cosine;
      factor[row + i] *= cosine;
      for (let j = i + 1; j < v.length; j++) {
        factor[row + j] = keep * factor[row + j] + take * v[j];
        v[j] = cosine * v[j] - sine * factor[row + j];
      }
    }
    return ratio;
  }

  /** As a share of its diagonal entry. */
  #leastPivot(): number {
    const { size } = this.#scatter;
    let least = 1;
    for (let i = 0; i < size; i++) {
      const squares = this.#scatter.squares(i);
      least = Math.min(least, squares === 0 ? 0 : this.#factor[i * size + i] ** 2 / squares);
    }
    return least;
  }
}
