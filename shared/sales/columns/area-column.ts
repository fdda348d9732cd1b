import { InputError } from '../../support/errors.ts';
import { isBlank, type Cell, type Row } from '../cell.ts';
import { quote } from '../quote.ts';
import type { ReadOptions } from '../read-options.ts';
import { NumberColumn } from './number-column.ts';
import { meaningOf } from './wordings.ts';

const SQUARE_FEET_IN = { sqft: 1, m2: 1 / 0.3048 ** 2 };
const METRES = /(?<![a-z])m2|sqm|sq(uare)?met(er|re)|(area|size|surface|living|in)m2|m2$/;
const FEET = /sq(uare)?f(ee|oo)?t|ft2|^sf|sf$/;
const UNIT_IN_CELL = /^([^a-z]*\d)\s*([a-z][a-z.\s]*[2²]?)\s*$/i;
const UNIT = /^(sq(uare)?(f(ee|oo)?t|m(et(er|re)s?)?)|sf|ft2|m2)$/;
/** Nearly every home has more square feet than this, and nearly none has as many square metres. */
const DIVIDE = 350;
const ENOUGH_AREAS = 10;

function unitOf(text: string): ReadOptions['areaUnit'] {
  const { squashed } = meaningOf(text);
  return METRES.test(squashed) ? 'm2' : FEET.test(squashed) ? 'sqft' : undefined;
}

/** Reads areas as square feet. The unit is the cell's own, else its row's, the option's or the header's. */
export class AreaColumn {
  readonly numbers: NumberColumn;
  private readonly where: string;
  private readonly header: string;
  private readonly column: number;
  /** A column such as RESO's `LivingAreaUnits`, or -1. */
  private readonly unitColumn: number;
  private readonly unit: ReadOptions['areaUnit'];
  /** Of the areas with no stated unit. */
  private counts = { all: 0, small: 0 };

  constructor(file: string, line: number, header: readonly string[], column: number, options: ReadOptions) {
    [this.where, this.header, this.column] = [`${file}:${line}`, header[column], column];
    this.numbers = new NumberColumn(file, this.header, options.decimal, false);
    this.unit = options.areaUnit ?? unitOf(this.header);
    const own = meaningOf(this.header).squashed.replace(/value$/, '');
    this.unitColumn = header.findIndex((text) =>
      [own, 'area'].includes(/^(.+)units?$/.exec(meaningOf(text).squashed)?.[1] ?? ''),
    );
  }

  /** NaN when the area or its unit cannot be read. */
  read({ cells, line }: Row): number {
    const cell = cells[this.column];
    const split = typeof cell === 'string' && cell.length < 50 ? UNIT_IN_CELL.exec(cell) : null;
    const value = this.numbers.read(split ? split[1] : cell, line);
    const stated: Cell = split?.[2] ?? (this.unitColumn < 0 ? '' : cells[this.unitColumn]);
    if (!isBlank(stated)) {
      const unit = UNIT.test(meaningOf(String(stated)).squashed) ? unitOf(String(stated)) : undefined;
      return unit ? value * SQUARE_FEET_IN[unit] : NaN;
    }
    if (this.unit) return value * SQUARE_FEET_IN[this.unit];
    // 1 stands for "unknown" as often as 0 does.
    if (value > 1) {
      this.counts.all++;
      if (value < DIVIDE) this.counts.small++;
    }
    return value;
  }

  /** Forgets the areas read, before they are read again with another decimal mark. */
  reset(): void {
    this.counts = { all: 0, small: 0 };
  }

  /** Refuses areas with no stated unit that look like square metres. */
  checkUnit(): void {
    const { all, small } = this.counts;
    if (all < ENOUGH_AREAS || small <= all / 2) return;
    throw new InputError(
      `${this.where}: ${small} of the ${all} areas under ${quote(this.header)} are less than ${DIVIDE}, which ` +
        'suggests square metres. Add --area-unit m2, or --area-unit sqft if they are square feet.',
    );
  }
}
