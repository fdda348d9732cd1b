// The stack of panes, with one cursor through them all.
import type uPlot from 'uplot';
import type { Day } from '../../shared/calendar/days.ts';
import { clamp } from '../../shared/method/tpl/shape.ts';
import { fill, html, type Child } from '../dom.ts';
import type { Span } from './choices.ts';
import { dateTicks } from './date-axis.ts';
import type { Pane } from './panes.ts';
import { GUTTER, plotPane } from './plot.ts';

export class Chart {
  readonly #panes = html('div');
  readonly #cursor = html('div', { class: 'cursor', hidden: true });
  readonly #sweep = html('div', { class: 'sweep', hidden: true });
  readonly element = html(
    'div',
    { class: 'chart', tabindex: 0, role: 'application', 'aria-label': 'Chart', 'aria-describedby': 'chart-help' },
    this.#panes,
    this.#cursor,
    this.#sweep,
  );
  #plots: uPlot[] = [];
  #span: Span = { from: 0, to: 0 };

  get #daysPerPixel(): number {
    return (this.#span.to - this.#span.from + 1) / (this.element.clientWidth - GUTTER.left - GUTTER.right);
  }

  #leftOf(day: number): number {
    return GUTTER.left + (day - this.#span.from + 0.5) / this.#daysPerPixel;
  }

  /** The day under a pointer, with its fraction, kept within the span. */
  dayAt({ clientX }: MouseEvent): number {
    const pixels = clientX - this.element.getBoundingClientRect().left - GUTTER.left;
    return clamp(this.#span.from - 0.5 + pixels * this.#daysPerPixel, this.#span.from, this.#span.to);
  }

  /** `remarks` go beside the captions of the panes that they name. */
  draw(panes: Pane[], span: Span, provisional: Span[], remarks: Partial<Record<Pane['kind'], Child>>): void {
    const width = this.element.clientWidth;
    if (width === 0) return;
    this.#span = span;
    const frame = { span, width, provisional, ticks: dateTicks(span, width - GUTTER.left - GUTTER.right) };
    const figures = panes.map(({ kind, caption }) =>
      html('figure', { class: kind }, html('figcaption', {}, html('span', {}, caption), remarks[kind])),
    );
    const plots = panes.map((pane, at) => plotPane(figures[at], pane, frame, at === panes.length - 1));
    // uPlot takes its size a moment later. Until then the old height holds, or the page would scroll.
    this.#panes.style.minHeight = `${this.#panes.offsetHeight}px`;
    this.clear();
    this.#plots = plots;
    fill(this.#panes, figures);
    queueMicrotask(() => (this.#panes.style.minHeight = ''));
  }

  clear(): void {
    for (const plot of this.#plots.splice(0)) plot.destroy();
  }

  /** Puts the cursor on a day, or hides it. */
  point(day: Day | undefined): void {
    this.#cursor.hidden = day === undefined;
    if (day !== undefined) this.#cursor.style.left = `${this.#leftOf(day)}px`;
  }

  /** Shades the days that a drag has covered so far. */
  sweep(span: Span | undefined): void {
    this.#sweep.hidden = !span;
    if (!span) return;
    this.#sweep.style.left = `${this.#leftOf(span.from)}px`;
    this.#sweep.style.width = `${this.#leftOf(span.to) - this.#leftOf(span.from)}px`;
  }
}
