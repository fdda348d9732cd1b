// The publication's own procedure, as the speed to beat: Powell's method over the shape, Brent's over each day's
// position, and the log density summed over every sale. It works in ln ppsf, so that a sale costs no call to Math.log.
import { makeShape, type Shape } from '../../shared/method/tpl/shape.ts';

const GOLDEN = (3 - Math.sqrt(5)) / 2;

interface Point {
  at: number;
  value: number;
}

/** Brent's method: the top of a parabola through the three best points where that is safe, else a golden section. */
function maximise(f: (at: number) => number, low: number, high: number, tolerance: number): Point {
  const first = low + GOLDEN * (high - low);
  let best = { at: first, value: f(first) };
  let second = best;
  let third = best;
  let move = 0;
  let earlierMove = 0;
  while (Math.max(best.at - low, high - best.at) > 2 * tolerance) {
    const room = (best.at < (low + high) / 2 ? high : low) - best.at;
    const slope = (second.value - best.value) / (second.at - best.at);
    const bend = ((third.value - best.value) / (third.at - best.at) - slope) / (third.at - second.at);
    const vertex = (best.at + second.at - slope / bend) / 2;
    if (vertex > low && vertex < high && Math.abs(vertex - best.at) < Math.abs(earlierMove) / 2) {
      earlierMove = move;
      move = Math.min(vertex - low, high - vertex) < 2 * tolerance ? Math.sign(room) * tolerance : vertex - best.at;
    } else {
      earlierMove = room;
      move = GOLDEN * room;
    }
    const at = best.at + (Math.abs(move) >= tolerance ? move : Math.sign(move || room) * tolerance);
    const tried = { at, value: f(at) };
    const worse = tried.value >= best.value ? best : tried;
    if (tried.value >= best.value) best = tried;
    if (worse.at < best.at) low = worse.at;
    else high = worse.at;
    if (worse.value >= second.value || second === best) {
      third = second;
      second = worse;
    } else if (worse.value >= third.value || third === best || third === second) third = worse;
  }
  return best;
}

function sumOfHeights(logs: Float64Array, logB: number, w: number, aL: number, aM: number, aR: number): number {
  let sum = 0;
  for (let sale = 0; sale < logs.length; sale++) {
    const t = logs[sale] - logB;
    if (t >= w) sum += aR * (t - w) + aM * w;
    else sum += (t > 0 ? aM : aL) * t;
  }
  return sum;
}

/** Any point is a shape with p > 1, betaL > 0 and betaR < −1. */
const shapeAt = ([width, left, middle, right]: number[]): Shape =>
  makeShape(Math.exp(Math.exp(width)), Math.exp(left), middle - 1, -1 - Math.exp(right));

function logLikelihood(days: Float64Array[], { p, hc, betaL, betaM, betaR }: Shape): number {
  const [w, aL, aM, aR] = [Math.log(p), betaL + 1, betaM + 1, betaR + 1];
  const logMass = Math.log(1 / aL + (aM === 0 ? w : Math.expm1(aM * w) / aM) - (p * hc) / aR);
  let total = 0;
  for (const logs of days) {
    const median = logs[logs.length >> 1];
    const heights = (logB: number) => sumOfHeights(logs, logB, w, aL, aM, aR);
    total += maximise(heights, median - w - 1, median + 1, 1e-5).value - logs.length * logMass;
  }
  return total;
}

/** `days` holds each day's sorted ln ppsf. */
export function fitByPowell(days: Float64Array[]): Shape {
  let point = [-0.7, 1.4, -1, 1.4];
  let value = logLikelihood(days, shapeAt(point));
  const directions = point.map((_, axis) => point.map((_, other): number => (other === axis ? 1 : 0)));

  function gainAlong(direction: number[]): number {
    const moved = (distance: number) => point.map((start, axis) => start + distance * direction[axis]);
    const top = maximise((distance) => logLikelihood(days, shapeAt(moved(distance))), -1.5, 1.5, 1e-3);
    const gain = Math.max(0, top.value - value);
    if (gain > 0) [point, value] = [moved(top.at), top.value];
    return gain;
  }

  for (let round = 0; round < 100; round++) {
    const origin = point;
    const gains = directions.map(gainAlong);
    if (gains.reduce((sum, gain) => sum + gain) < 1e-3) return shapeAt(point);
    const length = Math.hypot(...point.map((end, axis) => end - origin[axis]));
    const overall = point.map((end, axis) => (end - origin[axis]) / length);
    gainAlong(overall);
    directions.splice(gains.indexOf(Math.max(...gains)), 1);
    directions.push(overall);
  }
  throw new Error("Powell's method did not settle in 100 rounds");
}
