import { dateOf, type Day, dayOf, START_OF_TIME, WINDOW_DAYS } from '../calendar/days.ts';
import { daysWithin, spanOfSales, type LivePart } from '../ledger/ledger-state.ts';
import { SalesReader } from '../ledger/live-sales.ts';
import { inputsOf, readMonth } from '../ledger/month-sales.ts';
import { salesSpan } from '../ledger/window.ts';
import { type Basket, firstBasket, renewalDays, renewedBasket } from '../method/adjusted/basket.ts';
import { buildHistory, type History } from '../method/history.ts';
import type { MethodSettings } from '../method/method-settings.ts';
import { METHOD_VERSION } from '../method/observation.ts';
import { listBasketChoices, readBasket, writeBasket } from '../store/baskets.ts';
import type { Store } from '../store/store.ts';
import { hashOf } from '../support/hash.ts';

/**
 * The baskets that `basketsOf` would give for these live parts, up to the day `last`. A stored one serves for as long
 * as the sales up to its date are the same, so a daily run reads none of them.
 */
export async function storedBaskets(
  { table, bucket }: Store,
  msa: string,
  parts: readonly LivePart[],
  last: Day,
  settings: MethodSettings,
): Promise<Basket[]> {
  const firstSale = spanOfSales(parts)?.from;
  if (!firstSale) return [];
  const choices = await listBasketChoices(table, msa);
  const reader = new SalesReader(parts, (ofMonth) => readMonth(bucket, msa, ofMonth));
  const historyOf = async (from: Day, to: Day): Promise<History> =>
    buildHistory(msa, await reader.read(salesSpan(from, to)), firstSale);

  function inputsThrough(to: string): string {
    const used = parts.flatMap((part) => {
      const days = part.days & daysWithin(part.month, { from: START_OF_TIME, to });
      return days ? { ...part, days } : [];
    });
    return hashOf(JSON.stringify([METHOD_VERSION, settings, inputsOf(used)]));
  }
  async function stored(occasion: string): Promise<Basket | undefined> {
    const choice = choices.find((one) => one.occasion === occasion && one.inputs === inputsThrough(one.through));
    return choice && readBasket(table, msa, choice.name);
  }
  async function keep(occasion: string, through: string, basket: Basket): Promise<Basket> {
    await writeBasket(table, msa, basket, { occasion, through, inputs: inputsThrough(through) });
    return basket;
  }

  let first = await stored('first');
  for (let from = dayOf(firstSale) + settings.basketDays; !first && from <= last; from += WINDOW_DAYS) {
    const to = Math.min(last, from + WINDOW_DAYS - 1);
    const found = firstBasket(await historyOf(from, to), settings, from, to);
    first = found && (await keep('first', found.date, found));
  }
  if (!first) return [];
  const baskets = [first];
  for (const day of renewalDays(first, last, settings)) {
    const [date, before] = [dateOf(day), baskets[baskets.length - 1]];
    baskets.push(
      (await stored(date)) ?? (await keep(date, date, renewedBasket(await historyOf(day, day), day, before, settings))),
    );
  }
  return baskets;
}
