// The legend, which is also where the chosen day's figures are read and lines are turned on and off.
import { dateOf, type Day } from '../../shared/calendar/days.ts';
import { button, type Child, fill, html } from '../dom.ts';
import { dollars, salesCount, weekdayDate } from '../format.ts';
import { type Line, LINES, MAIN_LINE } from '../lines.ts';
import { flagBadges, statusBadge } from '../parts.ts';
import { dayLink } from '../route.ts';
import type { Choices } from './choices.ts';
import { comparedColour, type Market } from './panes.ts';

interface Entry {
  element: HTMLElement;
  label: string;
  read: (day: Day) => string;
}

function entry(market: Market, line: Line, label: string, control: Child, tag: 'label' | 'span'): Entry {
  const value = html('strong');
  const element = html(tag, { class: 'entry' }, control, html('span', {}, label), value);
  element.style.setProperty('--colour', `var(--${line.colour})`);
  return { element, label, read: (day) => (value.textContent = dollars(market.rows.get(day)?.[line.field])) };
}

export class Legend {
  readonly #day = html('div', { class: 'chosen-day' });
  readonly #list = html('div', { class: 'entries' });
  readonly element = html('div', { class: 'legend' }, this.#day, this.#list);
  readonly #market: Market;
  readonly #hasDays: boolean;
  #entries: Entry[] = [];

  constructor(market: Market, hasDays: boolean) {
    this.#market = market;
    this.#hasDays = hasDays;
  }

  #setEntries(entries: Entry[]): void {
    this.#entries = entries;
    fill(
      this.#list,
      entries.map(({ element }) => element),
    );
  }

  listLines(shown: Choices['lines'], choose: (lines: Choices['lines']) => void): void {
    const boxes = LINES.map(({ field, label }) =>
      html('input', { type: 'checkbox', value: field, checked: shown.includes(field), 'aria-label': label }),
    );
    for (const box of boxes) {
      box.addEventListener('change', () => choose(boxes.filter(({ checked }) => checked).map(({ value }) => value)));
    }
    this.#setEntries(LINES.map((line, at) => entry(this.#market, line, line.label, boxes[at], 'label')));
  }

  listMarkets(others: Market[], remove: (msa: string) => void): void {
    const entries = [this.#market, ...others].map((market, at) => {
      const line = at === 0 ? MAIN_LINE : { ...MAIN_LINE, colour: comparedColour(at - 1) };
      const made = entry(market, line, market.name, html('i', { class: 'swatch' }), 'span');
      if (at > 0) made.element.append(button('×', () => remove(market.msa), { 'aria-label': `Remove ${market.name}` }));
      return made;
    });
    this.#setEntries(entries);
  }

  /** Shows a day's figures, and returns them as a sentence for a screen reader. */
  read(day: Day): string {
    const row = this.#market.rows.get(day);
    const date = weekdayDate(dateOf(day));
    const link = row && this.#hasDays && html('a', { href: dayLink(row.msa, row.date) }, date);
    const sales = row ? salesCount(row.sales) : 'No value';
    fill(
      this.#day,
      html('strong', {}, link || date),
      html('span', {}, sales),
      html('div', {}, statusBadge(row?.status), flagBadges(row?.flags ?? [])),
    );
    const values = this.#entries.map(({ label, read }) => `${label} ${read(day)}`);
    return [date, sales, ...(row ? [...values, row.status ?? [], row.flags].flat() : [])].join(', ');
  }
}
