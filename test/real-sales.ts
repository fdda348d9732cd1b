import { dayOf, WINDOW_DAYS } from '../shared/calendar/days.ts';
import { buildHistory, trailingSales, type History } from '../shared/method/history.ts';
import { readSalesFile } from '../shared/sales/read.ts';
import { referencePath } from './reference.ts';

export const REAL_SETS = ['king-county-2014-2015', 'new-york-2019-2023', 'seattle-2010-2016', 'toledo-1993-1998'];

export const realSalesPath = (set: string) => referencePath('data/sales', `${set}.csv.gz`);

export async function realHistory(set: string) {
  const [{ msa, sales }] = (await readSalesFile(realSalesPath(set), { bulk: 'keep' })).markets;
  return buildHistory(msa, sales);
}

export const windowOn = (history: History, date: string) => trailingSales(history, dayOf(date), WINDOW_DAYS);
