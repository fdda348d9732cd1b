import { InputError } from '../../support/errors.ts';
import { textOf, type Cell } from '../cell.ts';
import { quote } from '../quote.ts';
import type { ReadOptions } from '../read-options.ts';
import { remembering } from '../remembering.ts';
import { digitsValue, loneCommaValue, readNumber } from './numbers.ts';
import { decide, SLIP_SHARE, Votes } from './votes.ts';

type Mark = NonNullable<ReadOptions['decimal']>;

/** Reads a column's numbers with one decimal mark, while it gathers what the whole column shows about that mark. */
export class NumberColumn {
  mark: Mark;
  private readonly file: string;
  private readonly header: string;
  private readonly given: Mark | undefined;
  private readonly isMoney: boolean;
  private readonly readingsOf = remembering((text) => readNumber(textOf(text), this.isMoney));
  private cells = 0;
  /** `loneComma` is a cell such as 1,100, and `lonePoint` one such as 1.100. */
  private readonly seen = { point: new Votes(), comma: new Votes(), loneComma: new Votes(), lonePoint: new Votes() };

  constructor(file: string, header: string, given: Mark | undefined, isMoney: boolean) {
    [this.file, this.header, this.given, this.isMoney, this.mark] = [file, header, given, isMoney, given ?? 'point'];
  }

  /** NaN when the cell is not a number of 0 or more. */
  read(cell: Cell, line: number): number {
    this.cells++;
    if (typeof cell === 'number') return cell >= 0 ? cell : NaN;
    const whole = digitsValue(cell);
    if (whole >= 0) return whole;
    const grouped = loneCommaValue(cell, this.isMoney);
    if (grouped >= 0) {
      this.seen.loneComma.add(line, cell);
      return this.mark === 'point' ? grouped : grouped / 1000;
    }
    const readings = this.readingsOf(cell);
    const { point, comma } = readings;
    if (Number.isNaN(point) !== Number.isNaN(comma)) this.seen[Number.isNaN(comma) ? 'point' : 'comma'].add(line, cell);
    else if (point > comma) this.seen.loneComma.add(line, cell);
    else if (point < comma) this.seen.lonePoint.add(line, cell);
    return readings[this.mark];
  }

  /** The mark that most cells so far show. */
  get leaning(): Mark {
    return this.given ?? (this.seen.comma.count > this.seen.point.count ? 'comma' : 'point');
  }

  /** The mark that the option gives or this column's own cells show. */
  get shown(): Mark | undefined {
    const { file, header, given, seen } = this;
    const sides = {
      point: { label: 'with a decimal point', votes: seen.point },
      comma: { label: 'with a decimal comma', votes: seen.comma },
    };
    return decide({ file, header, option: '--decimal', sides, given });
  }

  /**
   * Decides the mark from every cell read. Says whether that changed it, so that the column must be read again.
   * A lone 1,100 is eleven hundred. A lone 1.100 has no such default: it follows the file's other column of numbers.
   */
  settle(other: NumberColumn): boolean {
    const { mark } = this;
    const { lonePoint } = this.seen;
    const decided = this.shown ?? (lonePoint.count > SLIP_SHARE * this.cells ? other.shown : 'point');
    if (!decided) {
      throw new InputError(
        `${this.file}:${lonePoint.line}: in ${lonePoint.example}, under ${quote(this.header)}, the point may mark ` +
          'decimals or thousands. Add --decimal point for decimals, or --decimal comma for thousands.',
      );
    }
    this.mark = decided;
    return decided !== mark;
  }

  /** A note for a column whose commas were taken for thousands, though the other has decimal commas. */
  doubt(other: NumberColumn): string[] {
    const { loneComma } = this.seen;
    if (this.shown || this.mark === other.mark || this.mark === 'comma' || loneComma.count === 0) return [];
    return [
      `the comma of ${loneComma.example} on line ${loneComma.line} was taken to mark thousands, though ` +
        `${quote(other.header)} has decimal commas. Add --decimal comma if it marks decimals`,
    ];
  }
}
