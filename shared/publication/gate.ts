// Which of an MSA's values may become official. The schedule, the command, a dry run and an approval all ask here.
import { group, min } from 'd3-array';
import { addDays, dateOf, dayOf, earlierOf, workdaysIn, isWithin } from '../calendar/days.ts';
import { firstTouched } from '../ledger/ledger-state.ts';
import { loadLedger, type LedgerStore } from '../ledger/ledger.ts';
import { methodHashOf } from '../method/method-settings.ts';
import { VALUE_FIELDS } from '../method/observation.ts';
import type { Settings } from '../settings.ts';
import { listApprovals, type Doubt } from '../store/approvals.ts';
import type { LedgerEntry } from '../store/ledger.ts';
import { listOpenDrops } from '../store/open-drops.ts';
import { getSeries, type Series } from '../store/series.ts';
import { isOfficial, lastOfficial, listRows, type ValueRow } from '../store/value-rows.ts';
import { hashOf } from '../support/hash.ts';
import { changedDays, methodOfRow, methodOfVintage } from './doubts/changes.ts';
import { farDays } from './doubts/outliers.ts';
import { silentDays } from './doubts/silence.ts';
import { shortDays } from './doubts/volume.ts';
import { lagOf, type Occasion } from './lag.ts';
import { obstacleIn } from './obstacle.ts';
import { unsettledSpan } from './officials.ts';
import { talliesOf } from './tallies.ts';

/** Calendar days that hold the workdays which the checks look at, on each side of those that they judge. */
const CONTEXT_DAYS = { before: 125, after: 65 };

/** A day's doubts that no approval covers. */
export interface DoubtfulDay {
  date: string;
  doubts: Doubt[];
  /** Every kind of doubt that it has, and the hash of its figures: what an approval must name. */
  kinds: Doubt['kind'][];
  figures: string;
}

export interface Assessment {
  /** The length of the ledger that it rests on. */
  sequence: number;
  /** Why nothing can be published, whatever the figures. */
  obstacle?: string;
  /** The rows from the first that is not settled to the last that may be published, official or not. */
  rows: ValueRow[];
  /** Those of `rows` that are to become official. */
  due: ValueRow[];
  /** How far every value is official once they are. */
  settled: string;
  /** Oldest first. The series stops at the first. */
  doubtful: DoubtfulDay[];
  /** The lag that it has from then on. */
  lagDays: number;
}

function figuresOf(row?: ValueRow): string {
  const observation = row?.latest?.observation;
  return hashOf(
    JSON.stringify(observation ? [observation.sales, VALUE_FIELDS.map((name) => observation[name])] : null),
  );
}

/** A change of method never fills the past: a gap takes a value only under the method of the official day after it. */
function dueAmong(rows: readonly ValueRow[], through: string): ValueRow[] {
  let next: ValueRow | undefined;
  const newestFirst = rows.toReversed().filter((row) => {
    if (row.official) next = row;
    if (row.official || !row.latest?.observation || row.date > through) return false;
    return !next?.official || methodOfVintage(next.official.vintage) === methodOfRow(row);
  });
  return newestFirst.reverse();
}

/** What the sales and the figures give reason to doubt, on any day of `rows`. */
async function doubtsIn(
  store: LedgerStore,
  msa: string,
  ledger: readonly LedgerEntry[],
  rows: ValueRow[],
): Promise<Doubt[]> {
  const values = rows.flatMap(({ latest, official }) => latest?.observation ?? official?.vintage.observation ?? []);
  const dates = workdaysIn({ from: dayOf(values[0].date), to: dayOf(values[values.length - 1].date) }).map(dateOf);
  const { byZone, bySource } = await talliesOf(store.bucket, msa, ledger, dates);
  return [...silentDays(bySource, 'source'), ...shortDays(byZone), ...silentDays(byZone, 'zone'), ...farDays(values)];
}

/** `series` was read after `ledger`, and that after the open drops: a drop moves that way, and so cannot slip between. */
async function obstacleTo(
  store: LedgerStore,
  msa: string,
): Promise<{ obstacle?: string; ledger: LedgerEntry[]; series?: Series }> {
  const open = await listOpenDrops(store.table);
  const ledger = await loadLedger(store, msa);
  const series = await getSeries(store.table, msa);
  const unfitted = series?.failure ? 'its last fit failed' : 'a drop is still being fitted';
  const obstacle = open.map((drop) => obstacleIn(drop, msa, ledger)).find((reason) => reason !== undefined);
  return { obstacle: obstacle ?? ((series?.fitted ?? 0) < ledger.length ? unfitted : undefined), ledger, series };
}

export async function assess(
  store: LedgerStore,
  settings: Settings,
  msa: string,
  occasion: Occasion,
): Promise<Assessment> {
  const { table } = store;
  const { obstacle, ledger, series } = await obstacleTo(store, msa);
  const { through } = occasion;
  const { published } = series ?? {};
  const { from, settled } = unsettledSpan(published?.through, firstTouched(ledger.slice(published?.sequence)), through);
  const lag = lagOf(series, settings, occasion);
  const nothing = { sequence: ledger.length, rows: [], due: [], settled, doubtful: [], lagDays: lag.days };
  if (obstacle) return { ...nothing, obstacle };

  const ahead = await listRows(table, msa, { from });
  if (ahead.some((row) => !row.official && row.sequence > ledger.length)) {
    return { ...nothing, obstacle: 'a drop arrived during the publication' };
  }
  const due = dueAmong(ahead, through);
  if (due.length === 0) return { ...nothing, rows: ahead.filter(({ date }) => date <= through) };
  const last = ahead.findLast(isOfficial) ?? (await lastOfficial(table, msa, addDays(from, -1)));
  // The days since the last official one are judged even if they have no value, since those after them lack their sales.
  const unfixed = last ? addDays(last.date, 1) : due[0].date;
  const start = earlierOf(due[0].date, unfixed);
  const context = {
    from: addDays(start, -CONTEXT_DAYS.before),
    to: addDays(due[due.length - 1].date, CONTEXT_DAYS.after),
  };
  const behind = await listRows(table, msa, { from: context.from, to: addDays(from, -1) });
  const around = [...behind, ...ahead].filter(({ date }) => isWithin(date, context));

  const dueByDate = new Map(due.map((row) => [row.date, row]));
  const doubts = [
    ...changedDays(msa, due, last, methodHashOf(settings.method)),
    ...due.flatMap(({ date }) => lag.doubtOn(date) ?? []),
    ...(await doubtsIn(store, msa, ledger, around)),
  ].filter(({ date }) => dueByDate.has(date) || (date >= unfixed && date <= due[due.length - 1].date));
  const range = { from: min(doubts, ({ date }) => date), to: through };
  const approvals = new Map(
    (doubts.length > 0 ? await listApprovals(table, msa, range) : []).map((one) => [one.date, one]),
  );
  const doubtful = [...group(doubts, ({ date }) => date)]
    .map(([date, ofDay]): DoubtfulDay => {
      const [figures, approval] = [figuresOf(dueByDate.get(date)), approvals.get(date)];
      const approved = approval?.figures === figures ? approval.kinds : [];
      return {
        date,
        figures,
        kinds: ofDay.map(({ kind }) => kind),
        doubts: ofDay.filter(({ kind }) => !approved.includes(kind)),
      };
    })
    .filter((day) => day.doubts.length > 0)
    .sort((a, b) => (a.date < b.date ? -1 : 1));

  const end = doubtful.length > 0 ? addDays(doubtful[0].date, -1) : through;
  const isNewLagApproved = doubts.some(({ kind }) => kind === 'lag') && doubtful.length === 0;
  return {
    sequence: ledger.length,
    rows: ahead.filter(({ date }) => date <= end),
    due: due.filter(({ date }) => date <= end),
    settled: earlierOf(settled, end),
    doubtful,
    lagDays: isNewLagApproved ? settings.lagDays : lag.days,
  };
}

export const waitingOf = ({ doubtful }: Assessment): Series['waiting'] =>
  doubtful.length > 0
    ? { from: doubtful[0].date, reason: doubtful[0].doubts.map(({ reason }) => reason).join('; ') }
    : undefined;
