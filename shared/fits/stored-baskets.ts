import { dateOf, type Day, dayOf, START_OF_TIME, WINDOW_DAYS, addDays, laterOf } from '../calendar/days.ts';
import { daysWithin, spanOfSales, type LivePart } from '../ledger/ledger-state.ts';
import { SalesReader } from '../ledger/live-sales.ts';
import { inputsOf, readMonth } from '../ledger/month-sales.ts';
import { salesSpan } from '../ledger/window.ts';
import { observeBoth } from '../method/adjusted/adjusted-figures.ts';
import { type Basket, firstBasket, renewalDays, renewedBasket, relinkedBasket } from '../method/adjusted/basket.ts';
import { buildHistory, type History } from '../method/history.ts';
import { type MethodSettings, methodHashOf, methodSettingsSchema } from '../method/method-settings.ts';
import { METHOD_VERSION } from '../method/observation.ts';
import { listBasketChoices, readBasket, writeBasket } from '../store/baskets.ts';
import type { Store } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { lastOfficial, type OfficialRow } from '../store/value-rows.ts';
import { hashOf } from '../support/hash.ts';

const basketNameIn = ({ official }: OfficialRow): string | undefined =>
  official.vintage.observation?.parameters?.adjusted.basket ?? undefined;

/** The baskets that official values name, from the one in force on `from` to that of the last, oldest first. */
async function fixedBaskets(table: Table, msa: string, last: OfficialRow | undefined, from: string): Promise<Basket[]> {
  const baskets: Basket[] = [];
  for (let row = last, name = row && basketNameIn(row); name; name = row && basketNameIn(row)) {
    baskets.unshift(await readBasket(table, msa, name));
    row = baskets[0].date > from ? await lastOfficial(table, msa, addDays(baskets[0].date, -1)) : undefined;
  }
  return baskets;
}

/**
 * The baskets for the days from `first` to `last`. One that an official value names is fixed for good, and any new one
 * starts after the last official day and is linked to it. With no official value they are those of `basketsOf`.
 * A stored one serves for as long as the sales up to its date are the same, so a daily run reads none of them.
 */
export async function storedBaskets(
  { table, bucket }: Store,
  msa: string,
  parts: readonly LivePart[],
  { first, last, isPublished }: { first: Day; last: Day; isPublished: boolean },
  settings: MethodSettings,
): Promise<Basket[]> {
  const firstSale = spanOfSales(parts)?.from;
  if (!firstSale) return [];
  const official = isPublished ? await lastOfficial(table, msa) : undefined;
  const baskets = await fixedBaskets(table, msa, official, dateOf(first));
  const fixedThrough = official?.date ?? START_OF_TIME;
  const choices = await listBasketChoices(table, msa);
  const reader = new SalesReader(parts, (ofMonth) => readMonth(bucket, msa, ofMonth));
  const historyOf = async (from: Day, to: Day): Promise<History> =>
    buildHistory(msa, await reader.read(salesSpan(from, to)), firstSale);

  function inputsThrough(to: string): string {
    const used = parts.flatMap((part) => {
      const days = part.days & daysWithin(part.month, { from: START_OF_TIME, to });
      return days ? { ...part, days } : [];
    });
    return hashOf(JSON.stringify([METHOD_VERSION, settings, inputsOf(used), baskets.at(-1)?.name]));
  }
  async function stored(occasion: string): Promise<Basket | undefined> {
    const choice = choices.find((one) => one.occasion === occasion && one.inputs === inputsThrough(one.through));
    return choice && choice.through > fixedThrough ? readBasket(table, msa, choice.name) : undefined;
  }
  async function keep(occasion: string, through: string, basket: Basket): Promise<Basket> {
    await writeBasket(table, msa, basket, { occasion, through, inputs: inputsThrough(through) });
    return basket;
  }

  async function chooseFirst(firstSaleDay: Day): Promise<Basket | undefined> {
    const earliest = Math.max(firstSaleDay + settings.basketDays, dayOf(fixedThrough) + 1);
    for (let from = earliest; from <= last; from += WINDOW_DAYS) {
      const to = Math.min(last, from + WINDOW_DAYS - 1);
      const found = firstBasket(await historyOf(from, to), settings, from, to);
      if (found) return keep('first', found.date, found);
    }
    return undefined;
  }
  /** New settings may give the last official day another price. The basket then takes up the difference. */
  async function relink({ date, official: { vintage } }: OfficialRow, basket: Basket): Promise<Basket[]> {
    if (!vintage.fit || methodHashOf(vintage.fit.settings) === methodHashOf(settings)) return [];
    const [day, history] = [dayOf(date), await historyOf(dayOf(date), dayOf(date))];
    const [was, is] = [methodSettingsSchema.parse(vintage.fit.settings), settings].map(
      (one) => observeBoth(history, day, one, [basket])?.observation.adjusted28,
    );
    if (!was || !is || was === is) return [];
    const linked = relinkedBasket(basket, day + 1, was / is);
    await writeBasket(table, msa, linked);
    return [linked];
  }

  if (official && baskets.length > 0) baskets.push(...(await relink(official, baskets[baskets.length - 1])));
  else {
    const chosen = (await stored('first')) ?? (await chooseFirst(dayOf(firstSale)));
    if (!chosen) return [];
    baskets.push(chosen);
  }
  for (const day of renewalDays({ date: laterOf(baskets[baskets.length - 1].date, fixedThrough) }, last, settings)) {
    const [date, before] = [dateOf(day), baskets[baskets.length - 1]];
    baskets.push(
      (await stored(date)) ?? (await keep(date, date, renewedBasket(await historyOf(day, day), day, before, settings))),
    );
  }
  return baskets;
}
