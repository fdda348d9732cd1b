// Eigenvalues of a symmetric matrix, by Householder reflections and then shifted QR steps, in about 2·size³/3
// multiplications. General libraries also find the eigenvectors, which takes many times as long.

const MAX_STEPS_PER_EIGENVALUE = 60;
/** The matrix has trace 1, so an entry under this moves no eigenvalue that counts. */
const ROUNDING = Number.EPSILON / 8;

/** `beside[i]` joins rows i and i + 1. Overwrites `matrix`. */
function tridiagonalise(matrix: Float64Array, size: number): { diagonal: Float64Array; beside: Float64Array } {
  const [diagonal, beside, ...work] = Array.from({ length: 6 }, () => new Float64Array(size));
  // Each reflection takes v·wᵀ + w·vᵀ from the matrix. That is put off until the pass that prepares the next one.
  let [v, w, nextV, nextW] = work;
  for (let i = size - 1; i >= 0; i--) {
    let squares = 0;
    for (let j = 0; j < i; j++) {
      nextV[j] = matrix[i * size + j] - v[i] * w[j] - w[i] * v[j];
      squares += nextV[j] ** 2;
    }
    diagonal[i] = matrix[i * size + i] - 2 * v[i] * w[i];
    if (i === 0) break;

    beside[i - 1] = (nextV[i - 1] > 0 ? -1 : 1) * Math.sqrt(squares);
    const weight = squares < ROUNDING ** 2 ? 0 : 1 / (squares - nextV[i - 1] * beside[i - 1]);
    nextV[i - 1] -= beside[i - 1];
    reflectAndMultiply(matrix, size, i, v, w, nextV, nextW);
    let overlap = 0;
    for (let j = 0; j < i; j++) overlap += nextW[j] * nextV[j];
    for (let j = 0; j < i; j++) nextW[j] = weight * (nextW[j] - (weight * overlap * nextV[j]) / 2);
    [v, w, nextV, nextW] = [nextV, nextW, v, w];
  }
  return { diagonal, beside };
}

/** In the first `rows` rows: matrix −= v·wᵀ + w·vᵀ, and then product = matrix·x. */
function reflectAndMultiply(
  matrix: Float64Array,
  size: number,
  rows: number,
  v: Float64Array,
  w: Float64Array,
  x: Float64Array,
  product: Float64Array,
): void {
  // Two rows at a time, to halve the reads of the vectors. With an odd count, row 0 goes alone.
  if (rows % 2 === 1) {
    matrix[0] -= 2 * v[0] * w[0];
    product[0] = matrix[0] * x[0];
  }
  for (let i = rows % 2; i < rows; i += 2) {
    const upper = i * size;
    const lower = upper + size;
    const v0 = v[i];
    const w0 = w[i];
    const x0 = x[i];
    const v1 = v[i + 1];
    const w1 = w[i + 1];
    const x1 = x[i + 1];
    let total0 = 0;
    let total1 = 0;
    for (let j = 0; j < i; j++) {
      const entry0 = matrix[upper + j] - v0 * w[j] - w0 * v[j];
      const entry1 = matrix[lower + j] - v1 * w[j] - w1 * v[j];
      total0 += entry0 * x[j];
      total1 += entry1 * x[j];
      product[j] += entry0 * x0 + entry1 * x1;
      matrix[upper + j] = entry0;
      matrix[lower + j] = entry1;
    }
    matrix[upper + i] -= 2 * v0 * w0;
    matrix[lower + i] -= v1 * w0 + w1 * v0;
    matrix[lower + i + 1] -= 2 * v1 * w1;
    product[i] = total0 + matrix[upper + i] * x0 + matrix[lower + i] * x1;
    product[i + 1] = total1 + matrix[lower + i] * x0 + matrix[lower + i + 1] * x1;
  }
}

/** One implicit QR step, with Wilkinson's shift, on rows first…last. */
function step(diagonal: Float64Array, beside: Float64Array, first: number, last: number): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1] ** 2;
  const shift = diagonal[last] - corner / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + corner));
  let x = diagonal[first] - shift;
  let bulge = beside[first];
  for (let i = first; i < last; i++) {
    const length = Math.sqrt(x * x + bulge * bulge);
    const cosine = length === 0 ? 1 : x / length;
    const sine = length === 0 ? 0 : bulge / length;
    if (i > first) beside[i - 1] = length;
    const turn = sine * (diagonal[i + 1] - diagonal[i]) + 2 * cosine * beside[i];
    diagonal[i] += sine * turn;
    diagonal[i + 1] -= sine * turn;
    x = beside[i] = cosine * turn - beside[i];
    if (i + 1 < last) {
      bulge = sine * beside[i + 1];
      beside[i + 1] *= cosine;
    }
  }
}

/** In rising order. `matrix` has trace 1 and is given row by row; its lower triangle is read, and overwritten. */
export function eigenvalues(matrix: Float64Array, size: number): Float64Array {
  const { diagonal, beside } = tridiagonalise(matrix, size);
  for (let last = size - 1; last > 0; last--) {
    for (let steps = 0; Math.abs(beside[last - 1]) > ROUNDING; steps++) {
      if (steps === MAX_STEPS_PER_EIGENVALUE) throw new Error(`An eigenvalue did not settle in ${steps} steps`);
      let first = last - 1;
      while (first > 0 && Math.abs(beside[first - 1]) > ROUNDING) first--;
      step(diagonal, beside, first, last);
    }
  }
  return diagonal.sort();
}
