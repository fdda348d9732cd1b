import { dateOf, dayOf, isDate } from '../../shared/calendar/days.ts';
import { button, html } from '../dom.ts';
import type { Span } from './choices.ts';

const PRESETS: [label: string, days: number][] = [
  ['1M', 30],
  ['3M', 91],
  ['1Y', 365],
  ['3Y', 1096],
];

export interface RangeBar {
  element: HTMLElement;
  update: (span: Span) => void;
}

/** Buttons for the usual spans, and fields for any other. */
export function rangeBar(whole: Span, zoomTo: (span: Span) => void): RangeBar {
  const all = whole.to - whole.from;
  const presets = [...PRESETS.filter(([, days]) => days < all), ['All', all] as const].map(([label, days]) => ({
    days,
    control: button(label, () => zoomTo({ from: whole.to - days, to: whole.to })),
  }));
  const limits = { type: 'date', min: dateOf(whole.from), max: dateOf(whole.to) };
  const [from, to] = ['From', 'To'].map((label) => html('input', { ...limits, 'aria-label': label }));
  let shown = whole;
  const update = (span: Span): void => {
    shown = span;
    // A date that is being typed passes through others on its way, and must not be corrected meanwhile.
    if (document.activeElement !== from) from.value = dateOf(span.from);
    if (document.activeElement !== to) to.value = dateOf(span.to);
    for (const { days, control } of presets) {
      control.ariaPressed = String(span.to === whole.to && span.to - span.from === days);
    }
  };
  for (const input of [from, to]) {
    input.addEventListener('change', () => {
      if (isDate(from.value) && isDate(to.value) && from.value <= to.value) {
        zoomTo({ from: dayOf(from.value), to: dayOf(to.value) });
      }
    });
    input.addEventListener('blur', () => update(shown));
  }
  const element = html(
    'div',
    { class: 'range' },
    html(
      'div',
      { class: 'segments', role: 'group', 'aria-label': 'Zoom' },
      presets.map(({ control }) => control),
    ),
    html('div', { class: 'dates' }, from, '–', to),
  );
  return { element, update };
}
