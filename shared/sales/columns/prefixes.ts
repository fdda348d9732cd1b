// Headers that start with their table's name, or with the path of a nested field.
import { tokensOf } from './words.ts';

/** What follows a prefix. */
export interface Field {
  name: string;
  /** Whether the prefix says nothing. After any other, `date` or `sqft` alone could be that of anything. */
  isPlain: boolean;
}

const setOf = (words: string): Set<string> => new Set(words.split(' '));

const PLAIN = setOf('dbo public tbl table vw view data result results row rows item items node source export cama');
const TABLES = setOf('parcel parcels master assessor assessors property properties dwelling improvement improvements');
/** Under these, even `SalePrice` or `LivingArea` is that of another sale, another thing or a part of the home. */
const OTHER_SUBJECT = new RegExp(
  '^(prev.*|prior.*|old|former|orig.*|first|second|third|next|history|land|lots?|site|vacant|garage|basement|bsmt|attic|' +
    'porch|upper|lower|ground|comps?|comparables?|nearby|similar|neighbou?r.*|median|mean|avg|average|min|max|' +
    'est|estimated?|avm|predicted|adj|adjusted|log|per|price|cost|value|ratio|rent.*|lease|mortgage|loan|foreclosure|' +
    'owners?|mail.*|buyer|seller|agent|office|broker|school)$',
);
const PATH = /^(.+)(?:\.|__|:|\/|!|>)([^\s.].*)$/;

/** The ways to read a header as a prefix and a field's own name, longest name first. */
export function fieldsOf(header: string): Field[] {
  const text = header.slice(0, 300).trim();
  const tokens = tokensOf(text);
  const fields: Field[] = [];
  for (let count = 1; count < tokens.length; count++) {
    if (!PLAIN.has(tokens[count - 1]) && !TABLES.has(tokens[count - 1])) break;
    const isPlain = tokens.slice(0, count).every((token) => PLAIN.has(token));
    // The signs that change a header's meaning are not among its tokens.
    if (!/[/$%#]/.test(text)) fields.push({ name: tokens.slice(count).join(' '), isPlain });
  }
  const path = PATH.exec(text);
  if (path && !/[$%]/.test(path[1]) && !tokensOf(path[1]).some((token) => OTHER_SUBJECT.test(token))) {
    fields.push({ name: path[2], isPlain: false });
  }
  return fields;
}
