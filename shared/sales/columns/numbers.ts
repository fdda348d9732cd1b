/** What a cell says with a decimal point and with a decimal comma. NaN where it cannot be read that way. */
export interface NumberReadings {
  point: number;
  comma: number;
}

const CURRENCY = /^(?:us\$|usd|eur|gbp|[$€£])\s?|\s?(?:usd|eur|gbp|dollars|[$€£])$/;
const POWERS: Partial<Record<string, number>> = { k: 3, m: 6 };

/** Digits grouped in threes, or in India's twos and three, then a fraction, an exponent and K or M. */
function grammar(mark: string, separator: string): RegExp {
  const groups = String.raw`[1-9]\d{0,2}(?:(?:${separator}\d{3})+|(?:[ '’]\d{3})+|(?:${separator}\d\d)+${separator}\d{3})`;
  return new RegExp(String.raw`^(?=${mark}?\d)(${groups}|\d*)(?:${mark}(\d*|-))?(?:e([+-]?\d{1,3})|\s?([km]))?$`);
}

const [POINT, COMMA] = [grammar('\\.', ','), grammar(',', '\\.')];

function valueOf(text: string, pattern: RegExp, scaled: boolean): number {
  const match: (string | undefined)[] | null = pattern.exec(text);
  if (!match) return NaN;
  const [, whole = '', fraction = '', exponent, scale] = match;
  // A mantissa has no groups, so the point of 1.225e+006 can only be a decimal point.
  if ((exponent && /\D/.test(whole)) || (scale && (!scaled || /\D/.test(whole)))) return NaN;
  return Number(`0${whole.replace(/\D/g, '')}.${fraction.replace('-', '')}e${exponent ?? POWERS[scale ?? ''] ?? 0}`);
}

const [ZERO, COMMA_SIGN, DOLLAR_SIGN] = ['0', ',', '$'].map((sign) => sign.charCodeAt(0));
/** A double holds every whole number of this many digits. */
const EXACT_DIGITS = 15;

/** The number that the text from `start` to `end` spells in digits alone, or NaN. */
export function digitsValue(text: string, start = 0, end = text.length): number {
  let value = end > start && end - start <= EXACT_DIGITS ? 0 : NaN;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = 10 * value + digit;
  }
  return value;
}

/** The thousands in text such as $241,500, or NaN. Most cells that are more than digits look so, and skip the grammar. */
export function loneCommaValue(text: string, isMoney: boolean): number {
  const start = isMoney && text.charCodeAt(0) === DOLLAR_SIGN ? 1 : 0;
  const comma = text.length - 4;
  if (comma <= start || comma > start + 3 || text.charCodeAt(comma) !== COMMA_SIGN || text.charCodeAt(start) === ZERO)
    return NaN;
  return 1000 * digitsValue(text, start, comma) + digitsValue(text, comma + 1);
}

/** Reads trimmed text. Money may have a currency sign, and K or M for thousands or millions. */
export function readNumber(written: string, isMoney: boolean): NumberReadings {
  const spaced = written.length > 50 ? '' : written.toLowerCase().replace(/\s+/g, ' ');
  const text = (isMoney ? spaced.replace(CURRENCY, '') : spaced).replace(/^\+/, '');
  return { point: valueOf(text, POINT, isMoney), comma: valueOf(text, COMMA, isMoney) };
}
