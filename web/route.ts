import { isDate } from '../shared/calendar/days.ts';

export type Route =
  | { view: 'overview' }
  | { view: 'msa'; msa: string; query: URLSearchParams }
  | { view: 'day'; msa: string; date: string }
  | { view: 'unknown' };

export const OVERVIEW_LINK = '#/';
export const msaLink = (msa: string): string => `#/msas/${encodeURIComponent(msa)}`;
export const dayLink = (msa: string, date: string): string => `${msaLink(msa)}/days/${date}`;

export function routeOf(fragment: string): Route {
  if (['', '#', OVERVIEW_LINK].includes(fragment)) return { view: 'overview' };
  const match = /^#\/msas\/([^/?]+)(?:\/days\/([^/?]+))?(?:\?(.*))?$/.exec(fragment);
  if (!match) return { view: 'unknown' };
  const date = match.at(2);
  let msa: string;
  try {
    msa = decodeURIComponent(match[1]);
  } catch {
    return { view: 'unknown' };
  }
  if (date === undefined) return { view: 'msa', msa, query: new URLSearchParams(match.at(3)) };
  return isDate(date) ? { view: 'day', msa, date } : { view: 'unknown' };
}
