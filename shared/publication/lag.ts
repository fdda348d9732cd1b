// A lag that has been shortened, perhaps by a slip, would fix weeks of unsettled values at once.
import { addDays, dayOf } from '../calendar/days.ts';
import { DEFAULT_LAG_DAYS, type Settings } from '../settings.ts';
import type { Doubt } from '../store/approvals.ts';
import type { Series } from '../store/series.ts';

/** When a publication runs, and how far it is to go. */
export interface Occasion {
  /** The last date to publish. */
  through: string;
  /** The date from which the lag is counted. */
  today: string;
  /** The longest lag of any live MSA, which one that has never been published takes as its own. */
  usualLag?: number;
}

/** The first release did not record it. Its last publication shows that it was no longer than this. */
export function recordedLag({ lagDays, published }: Series): number | undefined {
  if (lagDays !== undefined || !published) return lagDays;
  return Math.min(DEFAULT_LAG_DAYS, dayOf(published.at.slice(0, 10)) - dayOf(published.through));
}

/** The lag that holds for a series until an operator approves a shorter one, and the doubt on any day within it. */
export function lagOf(
  series: Series | undefined,
  settings: Settings,
  { today, usualLag = 0 }: Occasion,
): { days: number; doubtOn: (date: string) => Doubt | undefined } {
  const days = Math.max(settings.lagDays, (series && recordedLag(series)) ?? 0, series?.published ? 0 : usualLag);
  const reason = `the lag has been shortened from ${days} days to ${settings.lagDays}`;
  const last = addDays(today, -days);
  return {
    days,
    doubtOn: (date) => (days > settings.lagDays && date > last ? { date, kind: 'lag', reason } : undefined),
  };
}
