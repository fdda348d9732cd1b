// The best three slopes for given positions and a given w. They are an exponential family, so the sales enter only
// through three means, and the problem is concave. For any aM the best aL and aR have a closed form, bounds and all.
// That leaves one root to find, of the likelihood's derivative in aM.
import { clamp, type LogShape, type ShapeBounds } from './shape.ts';

/** The means over all sales of how far t = u − B reaches into each range. */
export class Reach {
  /** max(−t, 0) */
  left = NaN;
  /** t, held between 0 and w */
  middle = NaN;
  /** max(t − w, 0) */
  right = NaN;
}

/** Stands in for the reach into a range that holds no sale. */
const EMPTY = 1e-14;
/** The root is found when the derivative is under LEVEL·w², or aM is known to within NARROW. */
const LEVEL = 1e-6;
const NARROW = 1e-7;
/** After this many steps, every other one halves the bracket. Thirty halvings close the widest. */
const SECANT_STEPS = 8;
const MAX_STEPS = 100;

export class SlopeSolver {
  readonly minAL: number;
  readonly maxAL: number;
  readonly minAR: number;
  readonly maxAR: number;
  /** Z, without the cutoffs, for the slopes last tried. */
  private mass = NaN;
  /** The derivative in aM of the mean log likelihood, for the slopes last tried. */
  private derivative = NaN;

  constructor(bounds: ShapeBounds) {
    this.minAL = bounds.minBetaL + 1;
    this.maxAL = bounds.maxBetaL + 1;
    this.minAR = bounds.minBetaR + 1;
    this.maxAR = bounds.maxBetaR + 1;
  }

  /** Moves the slopes of `shape` to their best, and returns the mean log likelihood of u there. */
  solve(shape: LogShape, reach: Reach): number {
    const { w } = shape;
    let low = -Infinity;
    let high = Infinity;
    let before = NaN;
    let derivativeBefore = NaN;
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      this.fitTails(shape, reach);
      const { aM } = shape;
      const { derivative } = this;
      if (derivative > 0) low = aM;
      else high = aM;
      // The derivative jumps where a tail leaves its bound, so a small step is no sign of having arrived.
      const bracket = Math.min(high, this.maxAL) - Math.max(low, this.minAR);
      if (Math.abs(derivative) < LEVEL * w * w || bracket < NARROW) {
        return aM * reach.middle - shape.aL * reach.left + shape.aR * reach.right - Math.log(this.mass);
      }
      // The curvature is the variance of the middle reach. The first step guesses it, and later ones use the secant.
      const curvature = steps === 0 ? (w * w) / 16 : Math.max(0, (derivativeBefore - derivative) / (aM - before));
      const next = clamp(aM + derivative / curvature, this.minAR, this.maxAL);
      const trusted = next > low && next < high && (steps < SECANT_STEPS || steps % 2 === 0);
      before = aM;
      derivativeBefore = derivative;
      shape.aM = trusted ? next : Math.max(low, this.minAR) + bracket / 2;
    }
    throw new Error(`The slopes did not settle in ${MAX_STEPS} steps, at w = ${shape.w}`);
  }

  /**
   * Sets the best aL and aR for the shape's aM. With y = √Z, each tail's best scale (1/aL or −1/aR) is y times a
   * constant, held within its bounds. So Z = y² is a quadratic in y, once it is known which bounds hold.
   */
  private fitTails(shape: LogShape, reach: Reach): void {
    const { w, aM } = shape;
    const rise = aM * w;
    const height = Math.exp(rise);
    const nearFlat = Math.abs(rise) < 1e-3;
    const middleMass = nearFlat ? w * (1 + rise * (1 / 2 + rise * (1 / 6 + rise / 24))) : (height - 1) / aM;
    const middleMoment = nearFlat ? w * w * (1 / 2 + rise * (1 / 3 + rise / 8)) : (w * height - middleMass) / aM;

    const minAL = Math.max(this.minAL, aM);
    const maxAR = Math.min(this.maxAR, aM);
    const leftRate = Math.sqrt(Math.max(reach.left, EMPTY));
    const rightRate = Math.sqrt(Math.max(reach.right, EMPTY) / height);
    const leftLeast = 1 / this.maxAL;
    const leftMost = 1 / minAL;
    const rightLeast = -1 / this.minAR;
    const rightMost = -1 / maxAR;
    const left = heldScale(leftRate, leftLeast, leftMost, 1, middleMass, rightRate, rightLeast, rightMost, height);
    const right = heldScale(rightRate, rightLeast, rightMost, height, middleMass, leftRate, leftLeast, leftMost, 1);
    const half = ((left === 0 ? leftRate : 0) + (right === 0 ? height * rightRate : 0)) / 2;
    const y = half + Math.sqrt(half * half + middleMass + left + height * right);

    const aL = clamp(1 / (leftRate * y), minAL, this.maxAL);
    const aR = clamp(-1 / (rightRate * y), this.minAR, maxAR);
    const mass = y * y;
    let derivative = reach.middle - (middleMoment - (w * height) / aR) / mass;
    // A tail that is held level with the middle moves with it.
    if (aL === aM) derivative += Math.min(0, 1 / (aL * aL * mass) - reach.left);
    if (aR === aM) derivative += Math.max(0, reach.right - height / (aR * aR * mass));
    shape.aL = aL;
    shape.aR = aR;
    this.mass = mass;
    this.derivative = derivative;
  }
}

/** The bound at which one tail's scale is held, or 0 if it is free. Z(y) − y² changes sign once, at the root. */
function heldScale(
  rate: number,
  least: number,
  most: number,
  height: number,
  middleMass: number,
  otherRate: number,
  otherLeast: number,
  otherMost: number,
  otherHeight: number,
): number {
  const low = least / rate;
  if (height * least + middleMass + otherHeight * clamp(otherRate * low, otherLeast, otherMost) <= low * low) {
    return least;
  }
  const high = most / rate;
  return height * most + middleMass + otherHeight * clamp(otherRate * high, otherLeast, otherMost) >= high * high
    ? most
    : 0;
}
