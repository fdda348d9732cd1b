import { group } from 'd3-array';
import { compareSales } from '../merge.ts';
import type { ScreeningSettings } from '../screening-settings.ts';
import { fault, sizeFault, type Candidate, type Fault } from './outcome.ts';

type Reject = (candidate: Candidate, fault: Fault) => void;

/** Puts first the row to keep: the greatest area, and then whatever else makes the order of the rows not matter. */
const bestFirst = (a: Candidate, b: Candidate): number =>
  compareSales(b.sale, a.sale) || Number((b.deed ?? '') > (a.deed ?? '')) - Number((b.deed ?? '') < (a.deed ?? ''));

function withoutDuplicates(rows: Candidate[], reject: Reject): Candidate[] {
  return [...group(rows, ({ sale }) => sale.id)].flatMap(([id, ofHome]) => {
    if (id === undefined) return ofHome;
    const [kept, ...others] = ofHome.sort(bestFirst);
    const duplicate = fault('duplicate', () => `line ${kept.line} has the same id, date and price`);
    for (const other of others) reject(other, duplicate);
    return kept;
  });
}

/** Makes one sale of each deed's parcels. It keeps the id and the zone of the largest. */
function joinDeeds(rows: Candidate[], screening: ScreeningSettings, reject: Reject): void {
  for (const [deed, parcels] of group(rows, (row) => row.deed)) {
    const [kept, ...others] = parcels.sort(bestFirst);
    if (deed !== undefined) {
      const joined = fault('deed', () => `its area is added to line ${kept.line}, of the same deed, date and price`);
      for (const other of others) reject(other, joined);
      kept.sale.area = parcels.reduce((sum, { sale }) => sum + sale.area, 0);
    }
    for (const one of deed === undefined ? parcels : [kept]) {
      const invalid = sizeFault(one.sale, screening);
      if (invalid) reject(one, invalid);
    }
  }
}

/** Rejects the rows of one MSA that repeat another's sale. A shared date and price alone rejects nothing. */
export function rejectRepeats(candidates: Candidate[], screening: ScreeningSettings, reject: Reject): void {
  for (const day of group(candidates, ({ sale }) => sale.date).values()) {
    day.sort((a, b) => a.sale.price - b.sale.price);
    for (let [from, to] = [0, 1]; from < day.length; from = to++) {
      while (to < day.length && day[to].sale.price === day[from].sale.price) to++;
      if (to - from > 1 || sizeFault(day[from].sale, screening)) {
        joinDeeds(withoutDuplicates(day.slice(from, to), reject), screening, reject);
      }
    }
  }
}
