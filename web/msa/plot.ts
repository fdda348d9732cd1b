// Draws one pane with uPlot. The cursor and the zoom span all the panes, so they are not uPlot's.
import uPlot from 'uplot';
import type { Day } from '../../shared/calendar/days.ts';
import { clamp } from '../../shared/method/tpl/shape.ts';
import type { Span } from './choices.ts';
import type { Pane, Trace } from './panes.ts';

export interface Frame {
  span: Span;
  width: number;
  ticks: Map<Day, string>;
  provisional: Span[];
}

/** The pixels to the left and right of the plotting area. They are the same in every pane, so that days line up. */
export const GUTTER = { left: 48, right: 16 };
const FONT = '12px system-ui, sans-serif';

/** Each colour in the theme is six hex digits, so two more give it an opacity. */
const colourOf = (name: string): string => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

function heightOf({ kind }: Pane, width: number): number {
  return kind === 'index' ? Math.round(clamp(0.36 * width, 250, 400)) : kind === 'sales' ? 84 : 130;
}

function seriesOf({ values, colour, width }: Trace): uPlot.Series {
  const stroke = colourOf(colour);
  if (width === undefined) {
    return { fill: stroke, width: 0, paths: uPlot.paths.bars?.({ size: [0.75, 28, 1] }), points: { show: false } };
  }
  // A value between two gaps has no line to lie on.
  const alone = values.flatMap((value, at) =>
    value !== null && (values[at - 1] ?? values[at + 1] ?? null) === null ? at : [],
  );
  return { stroke, width, points: { show: true, filter: alone, size: 2 + width, width: 0, fill: stroke } };
}

function shadeProvisional(plot: uPlot, runs: Span[], isLabelled: boolean): void {
  const { ctx, bbox } = plot;
  const place = (day: number): number => clamp(plot.valToPos(day, 'x', true), bbox.left, bbox.left + bbox.width);
  ctx.save();
  ctx.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
  ctx.textAlign = 'right';
  ctx.textBaseline = 'bottom';
  const shown = runs
    .map(({ from, to }) => [place(from - 0.5), place(to + 0.5)])
    .filter(([left, right]) => right > left);
  ctx.fillStyle = `${colourOf('provisional')}22`;
  for (const [left, right] of shown) ctx.fillRect(left, bbox.top, Math.max(1, right - left), bbox.height);
  const last = shown.at(-1);
  ctx.fillStyle = colourOf('provisional');
  if (isLabelled && last) {
    ctx.fillText('Provisional', Math.max(last[1], bbox.left + 64 * devicePixelRatio), bbox.top - 2 * devicePixelRatio);
  }
  ctx.restore();
}

function rangeOf({ kind }: Pane, low: number | null, high: number | null): uPlot.Range.MinMax {
  if (low === null || high === null) return [null, null];
  if (kind === 'sales') return [0, high];
  const margin = 0.05 * (high - low) || 0.01 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}

export function plotPane(parent: HTMLElement, pane: Pane, frame: Frame, hasDates: boolean): uPlot {
  const { band, traces, kind } = pane;
  const { span, ticks, width } = frame;
  const edges = band ? [band.high, band.low] : [];
  const axis = { font: FONT, stroke: colourOf('muted'), ticks: { show: false } };
  const grid = { stroke: colourOf('grid'), width: 1 };
  const options: uPlot.Options = {
    width,
    height: heightOf(pane, width) + (hasDates ? 26 : 0),
    padding: [kind === 'index' ? 18 : 8, GUTTER.right, hasDates ? 0 : 8, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: () => [span.from - 0.5, span.to + 0.5] },
      y: { range: (_, low, high) => rangeOf(pane, low, high) },
    },
    axes: [
      {
        ...axis,
        grid,
        size: hasDates ? 26 : 0,
        splits: () => [...ticks.keys()],
        values: (_, days) => days.map((day) => (hasDates ? (ticks.get(day) ?? '') : '')),
      },
      {
        ...axis,
        grid,
        size: GUTTER.left,
        space: kind === 'index' ? 34 : 26,
        values: (_, values) => values.map((value) => (kind === 'sales' && value % 1 ? '' : pane.tick(value))),
      },
    ],
    series: [{}, ...edges.map(() => ({ stroke: 'transparent', points: { show: false } })), ...traces.map(seriesOf)],
    bands: band ? [{ series: [1, 2], fill: `${colourOf(band.colour)}38` }] : [],
    hooks: { drawClear: [(plot) => shadeProvisional(plot, frame.provisional, kind === 'index')] },
  };
  return new uPlot(options, [pane.days, ...edges, ...traces.map(({ values }) => values)], parent);
}
