// Whether a new MSA's name is a known one's, spelt another way.
import { editDistance } from '../../support/edit-distance.ts';

const STATES = new Map(
  `al alabama,ak alaska,az arizona,ar arkansas,ca california,co colorado,ct connecticut,de delaware,dc d c,fl florida,
  ga georgia,hi hawaii,id idaho,il illinois,in indiana,ia iowa,ks kansas,ky kentucky,la louisiana,me maine,md maryland,
  ma massachusetts,mi michigan,mn minnesota,ms mississippi,mo missouri,mt montana,ne nebraska,nv nevada,
  nh new hampshire,nj new jersey,nm new mexico,ny new york,nc north carolina,nd north dakota,oh ohio,ok oklahoma,
  or oregon,pa pennsylvania,pr puerto rico,ri rhode island,sc south carolina,sd south dakota,tn tennessee,tx texas,
  ut utah,vt vermont,wv west virginia,va virginia,wa washington,wi wisconsin,wy wyoming`
    .split(/,\s*/)
    .flatMap((state) => [state.slice(0, 2), state.slice(3)].map((spelling) => [spelling, state.slice(0, 2)])),
);
const FILLERS = new Set('the greater metro metropolitan statistical area msa cbsa region county city of'.split(' '));
const ABBREVIATIONS = new Map(Object.entries({ st: 'saint', ste: 'sainte', ft: 'fort', mt: 'mount' }));
/** Shorter names that differ by a letter are often two places. */
const LEAST_LETTERS_FOR_A_SLIP = 5;

export interface PlaceName {
  msa: string;
  words: string[];
  /** The words run together. */
  letters: string;
  states: string[];
}

/** `denver-co-metro-area` has the word `denver` and the state `co`. */
export function placeNameOf(msa: string): PlaceName {
  const all = msa.normalize('NFD').replace(/\p{M}/gu, '').split('-');
  const named = all.filter((word) => !FILLERS.has(word));
  const words = named.length > 0 ? named : all;
  const states: string[] = [];
  for (;;) {
    const length = [2, 1].find((last) => words.length > last && STATES.has(words.slice(-last).join(' ')));
    if (!length) break;
    states.push(STATES.get(words.splice(-length).join(' ')) as string);
  }
  const spelt = words.map((word) => ABBREVIATIONS.get(word) ?? word);
  return { msa, words: spelt, letters: spelt.join(''), states };
}

/**
 * `same` when they differ only in a state, punctuation or a word such as "metro". `near` when one has a slip of one
 * letter, or adds places to the other as "Denver-Aurora" does. Names with different states or numbers are neither.
 */
export function likenessOf(a: PlaceName, b: PlaceName): 'same' | 'near' | undefined {
  if (a.states.length > 0 && b.states.length > 0 && !a.states.some((one) => b.states.includes(one))) return undefined;
  if (a.letters === b.letters) return 'same';
  const [short, long] = a.letters.length < b.letters.length ? [a, b] : [b, a];
  // A number or a lone letter tells two names apart on purpose.
  if ([...a.words, ...b.words].some((word) => /\d|^.$/.test(word))) return undefined;
  const isExtended = short.words.every((word, place) => long.words[place] === word);
  const maySlip = short.letters.length >= LEAST_LETTERS_FOR_A_SLIP && long.letters.length - short.letters.length <= 1;
  return isExtended || (maySlip && editDistance(a.letters, b.letters) === 1) ? 'near' : undefined;
}
