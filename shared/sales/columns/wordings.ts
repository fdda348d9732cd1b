import { ROLES, type Role } from '../read-options.ts';
import { remembering } from '../remembering.ts';
import { fieldsOf } from './prefixes.ts';
import { squash, wordsOf, type Word } from './words.ts';

type Wording = (squashed: string, words: Word[] | undefined) => boolean;

/** A header that has a word from each of `needs`, and no other words but those of `may`. */
function made(needs: Word[][], may: Word[]): Wording {
  const allowed = new Set([...needs.flat(), ...may]);
  return (_, words) =>
    words !== undefined &&
    words.every((word) => allowed.has(word)) &&
    needs.every((choices) => choices.some((word) => words.includes(word)));
}

function spelled(pattern: string): Wording {
  const whole = new RegExp(`^(attributes|properties|fields|meta|address)?(${pattern})$`);
  return (squashed) => whole.test(squashed);
}

const either =
  (...wordings: Wording[]): Wording =>
  (...header) =>
    wordings.some((wording) => wording(...header));

const DATE: Word[] = ['date', 'on'];
const PRICE: Word[] = ['price', 'amount', 'consideration', 'value'];
const OF_PRICE: Word[] = ['dollars', 'paid', 'total', 'property'];
const AREA: Word[] = ['area', 'feet', 'metres'];
const NUMBER = '(id|no|num|nbr|number)';

/** For each role, the headers that are taken for it, best first. Two columns that fit the same entry are a tie. */
const WORDINGS: Record<Role, Wording[]> = {
  date: [
    either(made([['sale'], DATE], ['dateForm', 'property', 'total']), made([['dos']], [])),
    made([['last'], ['sale', 'transfer'], DATE], ['dateForm']),
    either(
      made([['date']], ['dateForm', 'transfer']),
      made([['sale'], DATE, ['first']], []),
      made([['dos']], ['first']),
    ),
    made([['recorded'], ['date']], ['dateForm', 'transfer', 'sale']),
    spelled('sold|closed'),
  ],
  price: [
    either(made([['sale'], PRICE], OF_PRICE), made([['price'], ['paid']], OF_PRICE), spelled('soldfor')),
    made([['last'], ['sale', 'transfer'], PRICE], OF_PRICE),
    either(made([['price', 'consideration']], [...OF_PRICE, 'amount', 'transfer']), spelled('(sale|sold)usd')),
    either(made([['price'], ['first']], ['sale']), made([['transfer'], ['amount']], OF_PRICE), spelled('amount(usd)?')),
  ],
  area: [
    made([['living']], [...AREA, 'total', 'gross', 'finished', 'building', 'property']),
    either(made([['finished'], AREA], ['total', 'building']), made([['living'], ['value']], AREA)),
    either(made([['feet', 'metres']], ['area']), made([['building'], AREA], ['total']), spelled('(home|house)size')),
    either(made([['gross'], AREA], ['building', 'total']), made([['total'], ['feet', 'metres']], []), spelled('gba')),
    made([['above'], AREA], ['living', 'finished']),
    // Assessors use `total area` and `property sqft` for the land.
    spelled('area|size'),
  ],
  // An address, a row number such as OBJECTID, and a lot that many flats share do not identify a home.
  id: [
    `property${NUMBER}|propid`,
    `parcel${NUMBER}`,
    `parid|parcel|parcelid${NUMBER}|(tax|assessors?)parcel${NUMBER}`,
    `apn`,
    `pin(14)?`,
    `ssl|folio${NUMBER}?|strap`,
    `zpid`,
    `mls${NUMBER}`,
    `listing${NUMBER}`,
    `listingkey`,
    `id`,
    `(realestate|realproperty|re)${NUMBER}`,
    `pnum|parno|parcel(nb|key|code)|pin${NUMBER}`,
    `pid`,
    `(tax|property|parcel|assessors?)?(account|acct)${NUMBER}|acct`,
    `tax(key|map${NUMBER}|lot${NUMBER})|tms|tmk|sbl|printkey`,
    `ain|gpin|upi|uprn`,
  ].map(spelled),
  msa: [
    'msa',
    'msa(name|title)',
    'metro(area)?(name)?|metropolitan(statistical)?area',
    'cbsa(name|title)',
    'cbsa',
    `(msa|cbsa)(code|id)`,
  ].map(spelled),
  zone: [
    'zone',
    'zip(code)?|ziporpostalcode',
    'postal(code)?|postcode|codepostal',
    'zip(code)?5|(property|prop|site|situs|phy|physical)(address)?zip(code|cd)?',
  ].map(spelled),
  deed: [],
};

export interface Meaning {
  squashed: string;
  words: Word[];
  /** For each role that the header fits, how well: 0 is best. */
  ranks: Partial<Record<Role, number>>;
}

/** A header with a prefix comes after every header without one. */
const AFTER_PREFIX = 100;

/** Whether a field's own name says whose date, price, area or id it is, so that any table's name may stand before it. */
function standsAlone(role: Role, { squashed, words }: Meaning): boolean {
  const has = (...some: Word[]): boolean => words.length > 1 && some.some((word) => words.includes(word));
  if (role === 'date' || role === 'price') return has('sale', 'transfer') || squashed === 'consideration';
  if (role === 'area') return has('living', 'finished', 'building', 'gross') || /^(gla|sfla|tla|gba)$/.test(squashed);
  return role === 'id' ? squashed !== 'id' : role === 'zone' && /^(prop|sit|phy)/.test(squashed);
}

function meaningAsWritten(header: string): Meaning {
  const squashed = squash(header);
  const words = wordsOf(squashed);
  const ranks: Meaning['ranks'] = header.trim().toLowerCase() === 'deed' ? { deed: 0 } : {};
  for (const role of /[a-z]/.test(squashed) ? ROLES : []) {
    const rank = WORDINGS[role].findIndex((wording) => wording(squashed, words));
    if (rank >= 0) ranks[role] = rank;
  }
  return { squashed, words: words ?? [], ranks };
}

export const meaningOf = remembering((header): Meaning => {
  const whole = meaningAsWritten(header);
  if (Object.keys(whole.ranks).length > 0) return whole;
  for (const { name, isPlain } of fieldsOf(header)) {
    const field = meaningAsWritten(name);
    const ranks: Meaning['ranks'] = {};
    for (const role of ROLES) {
      const rank = field.ranks[role];
      if (rank !== undefined && (standsAlone(role, field) || (isPlain && role !== 'id')))
        ranks[role] = AFTER_PREFIX + rank;
    }
    if (Object.keys(ranks).length > 0) return { squashed: whole.squashed, words: field.words, ranks };
  }
  return whole;
});
