// The rows of one MSA that share a date and a price: one sale said twice, one sale of several homes, or several sales.
import { group, groups } from 'd3-array';
import type { Sale } from '../../method/sale.ts';
import { compareSales } from '../merge.ts';
import type { ScreeningSettings } from '../screening-settings.ts';
import { areSeveralHomes, looksLikeBulk, unifyDeeds } from './bulk.ts';
import { crowdingOf } from './crowding.ts';
import { isSampled, marketLevelOf, type MarketLevel } from './market-level.ts';
import { fault, sizeFault, type Candidate, type Reject } from './outcome.ts';

export interface RepeatRules {
  screening: ScreeningSettings;
  /** False under `--bulk keep`. */
  findsBulk: boolean;
  /** Whether a column numbers a parcel's buildings. One price then covers the rows of a parcel, with or without a deed. */
  numbersBuildings: boolean;
}

interface Sorting extends RepeatRules {
  market?: MarketLevel;
  reject: Reject;
}

/** Puts first the row to keep: the greatest area, and then whatever else makes the order of the rows not matter. */
const bestFirst = (a: Candidate, b: Candidate): number =>
  compareSales(b.sale, a.sale) || Number((b.deed ?? '') > (a.deed ?? '')) - Number((b.deed ?? '') < (a.deed ?? ''));

function keepFirst([kept, ...others]: Candidate[], same: string, reject: Reject): Candidate {
  const duplicate = fault('duplicate', () => `line ${kept.line} ${same}`);
  for (const other of others) reject(other, duplicate);
  return kept;
}

/** Makes one sale of these rows. It keeps the id and the zone of the largest. */
function join(rows: Candidate[], reason: 'deed' | 'bulk', why: string, reject: Reject): Candidate {
  const [kept, ...others] = rows;
  const joined = fault(reason, () => `its area is added to line ${kept.line}, ${why}`);
  for (const other of others) reject(other, joined);
  kept.sale.area = rows.reduce((sum, { sale }) => sum + sale.area, 0);
  return kept;
}

/** The rows of one id, as one sale. */
function ofOneParcel(rows: Candidate[], { findsBulk, numbersBuildings, market, reject }: Sorting): Candidate {
  const same = 'has the same id, date and price';
  const homes = groups(rows, ({ sale, unit }) => `${sale.area} ${unit ?? ''}`).map(([, copies]) => copies);
  const firsts = homes.map(([first]) => first);
  if (!findsBulk || homes.length === 1) return keepFirst(rows, same, reject);
  const hasOneDeed = rows.every(({ deed }) => deed !== undefined && deed === rows[0].deed);
  const hasUnits = new Set(firsts.map(({ unit }) => unit)).size === firsts.length;
  const isOneDeed = hasUnits ? hasOneDeed || numbersBuildings : hasOneDeed && areSeveralHomes(firsts, market);
  if (!isOneDeed && !looksLikeBulk(firsts, market)) return keepFirst(rows, same, reject);
  for (const copies of homes) keepFirst(copies, same, reject);
  return join(
    firsts,
    isOneDeed ? 'deed' : 'bulk',
    'another home or building of the same parcel, date and price',
    reject,
  );
}

function withoutDuplicates(rows: Candidate[], sorting: Sorting): Candidate[] {
  return groups(rows, ({ sale }) => sale.id).flatMap(([id, ofHome]) => {
    if (ofHome.length === 1) return ofHome;
    if (id !== undefined) return ofOneParcel(ofHome, sorting);
    return groups(ofHome, ({ print }) => print).flatMap(([print, copies]) =>
      print === undefined ? copies : keepFirst(copies, 'is the same row, address and all', sorting.reject),
    );
  });
}

/** One sale for each deed. Where a column counts a deed's parcels and some are missing, its area cannot be known. */
function joinDeeds(rows: Candidate[], { reject }: Sorting): Candidate[] {
  return groups(rows, ({ deed, parcels }) => deed ?? parcels).flatMap(([key, ofDeed]) => {
    const { parcels = 1, deed } = ofDeed[0];
    if (ofDeed.length < parcels) {
      const partial = fault(
        'bulk',
        () => `its price is for ${parcels} parcels, and the file has the area of ${ofDeed.length}`,
      );
      for (const row of ofDeed) reject(row, partial);
      return [];
    }
    if (key === undefined) return ofDeed;
    return deed === undefined
      ? join(ofDeed, 'bulk', `of the same sale of ${parcels} parcels`, reject)
      : join(ofDeed, 'deed', 'of the same deed, date and price', reject);
  });
}

function sortOut(rows: Candidate[], sorting: Sorting): void {
  const { findsBulk, market, screening, reject } = sorting;
  if (findsBulk) unifyDeeds(rows.sort(bestFirst));
  const homes = withoutDuplicates(rows.sort(bestFirst), sorting).sort(bestFirst);
  let sales = joinDeeds(homes, sorting).sort(bestFirst);
  if (looksLikeBulk(sales, market)) {
    sales = [
      join(sales, 'bulk', `since ${sales.length} homes have a date and a price that only fits them together`, reject),
    ];
  }
  for (const one of sales) {
    const invalid = sizeFault(one.sale, screening);
    if (invalid) reject(one, invalid);
  }
}

/** Rejects the rows that repeat another's sale, or that are part of it. A shared date and price alone rejects nothing. */
export function rejectRepeats(candidates: Candidate[], rules: RepeatRules, reject: Reject): void {
  const isCrowded = crowdingOf(candidates);
  const [shared, lone]: [Candidate[][], Sale[]] = [[], []];
  const takeAlone = (candidate: Candidate): void => {
    const { sale, parcels, deed } = candidate;
    if (parcels !== undefined || (deed !== undefined && sizeFault(sale, rules.screening))) shared.push([candidate]);
    else if (isSampled(sale, candidates.length)) lone.push(sale);
  };
  const crowded: Candidate[] = [];
  for (const candidate of candidates) {
    if (isCrowded(candidate.sale)) crowded.push(candidate);
    else takeAlone(candidate);
  }
  for (const ofDate of group(
    crowded,
    ({ sale }) => sale.date,
    ({ sale }) => sale.price,
  ).values()) {
    for (const rows of ofDate.values()) {
      if (rows.length > 1) shared.push(rows);
      else takeAlone(rows[0]);
    }
  }
  const market = rules.findsBulk && shared.length > 0 ? marketLevelOf(lone) : undefined;
  for (const rows of shared) sortOut(rows, { ...rules, market, reject });
}
