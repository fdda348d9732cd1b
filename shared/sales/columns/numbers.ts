/** What a cell says with a decimal point and with a decimal comma. NaN where it cannot be read that way. */
export interface NumberReadings {
  point: number;
  comma: number;
}

const CURRENCY = /^(?:us\$|usd|eur|gbp|[$€£])\s?|\s?(?:usd|eur|gbp|dollars|[$€£])$/;
/** Most cells that are more than digits look like $241,500, which is worth a short cut. */
const USUAL = /^\$?([1-9]\d{0,2}),(\d{3})$/;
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

/** Reads trimmed text. Money may have a currency sign, and K or M for thousands or millions. */
export function readNumber(written: string, isMoney: boolean): NumberReadings {
  const usual = USUAL.exec(written);
  if (usual && (isMoney || !written.startsWith('$'))) {
    const [, whole, group] = usual;
    return { point: Number(whole + group), comma: Number(`${whole}.${group}`) };
  }
  const spaced = written.length > 50 ? '' : written.toLowerCase().replace(/\s+/g, ' ');
  const text = (isMoney ? spaced.replace(CURRENCY, '') : spaced).replace(/^\+/, '');
  return { point: valueOf(text, POINT, isMoney), comma: valueOf(text, COMMA, isMoney) };
}
