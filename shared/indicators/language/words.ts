import { describeBounds, type Parameter } from '../families/family.ts';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const LONGEST_QUOTE = 40;

/** Users' text, made short and printable for a message. */
export const quote = (text: string): string =>
  JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);

/** Ends the reading of one line. */
export class LineError extends Error {
  readonly column: number;

  constructor(column: number, message: string) {
    super(message);
    this.column = column;
  }
}

/** The words of a definition, read from left to right. */
export class Words {
  readonly #words: { text: string; column: number }[];
  readonly #endColumn: number;
  #next = 0;

  /** `column` is where `text` starts in its line. */
  constructor(text: string, column: number) {
    this.#words = [...text.matchAll(/[:!]|[^\s:!]+/g)].map((match) => ({
      text: match[0],
      column: column + match.index,
    }));
    this.#endColumn = column + text.length;
  }

  get done(): boolean {
    return this.#next === this.#words.length;
  }

  get column(): number {
    return this.done ? this.#endColumn : this.#words[this.#next].column;
  }

  /** The next word, for a message. */
  get found(): string {
    return this.done ? 'the end of the line' : quote(this.#words[this.#next].text);
  }

  get atNumber(): boolean {
    return NUMBER.test(this.peek(1)[0] ?? '');
  }

  /** Up to `count` words, in upper case. */
  peek(count: number): string[] {
    return this.#words.slice(this.#next, this.#next + count).map(({ text }) => text.toUpperCase());
  }

  /** Takes the first of `phrases` that comes next, if any does. */
  take<Phrase extends string>(...phrases: readonly Phrase[]): Phrase | undefined {
    const phrase = phrases.find((it) => this.peek(it.split(' ').length).join(' ') === it);
    if (phrase !== undefined) this.#next += phrase.split(' ').length;
    return phrase;
  }

  expect<Phrase extends string>(phrases: readonly Phrase[], wanted = `one of ${phrases.join(', ')}`): Phrase {
    return this.take(...phrases) ?? this.fail(`expected ${wanted}, got ${this.found}`);
  }

  /** `form` shows the user where the parameter belongs. */
  number(parameter: Parameter, form: string): number {
    const { name, whole, min, max, excludes } = parameter;
    if (!this.atNumber) this.fail(`expected a number for ${name} in ${form}, got ${this.found}`);
    const value = Number(this.#words[this.#next].text);
    if (value < min || value > max || (excludes && value === parameter[excludes]) || (whole && value % 1 !== 0)) {
      this.fail(`in ${form}, ${describeBounds(parameter)}; got ${this.found}`);
    }
    this.#next++;
    return value;
  }

  fail(message: string, column = this.column): never {
    throw new LineError(column, message);
  }
}
