//   family [index] {number} [index] [joint] [":" history] [cross] ["RESIDUAL"]
import { real, signatureOf, whole, type Family } from '../families/family.ts';
import { FAMILIES, isTarget } from '../families/table.ts';
import { LIMITS } from '../limits.ts';
import { HISTORY_KINDS, POOLED_KINDS, type Cross, type Definition, type Joint } from './definition.ts';
import { nearestFamily } from './nearest.ts';
import { quote, type Words } from './words.ts';

const MOST_WORDS = Math.max(...[...FAMILIES.keys()].map((name) => name.split(' ').length));
const INDEXES = ['INDEX', ...Array.from({ length: LIMITS.indexes }, (_, i) => `INDEX${i + 1}`)];
const MODIFIER = /^(IS|MAHALANOBIS|ABSRATIO|POOLED|RESIDUAL|MINUS|CENTER|SCALE|NORMALIZE|[:!])$/;
const ORDER = 'IS or MINUS INDEX; MAHALANOBIS or ABSRATIO; ":" and CENTER, SCALE or NORMALIZE; "!" or POOLED; RESIDUAL';
const FRACTION = real('fraction', 0, 1);
/** A joint stage needs this many more common times than there are markets, of which there are at least two. */
export const SPARE_TIMES = 10;

/** The words that stand where the family's name should: those before any number or modifier. */
export function familyText(words: Words): string {
  const next = words.peek(MOST_WORDS + 1);
  const endsName = (word: string, i: number): boolean =>
    /^[-+.\d]/.test(word) || (i > 0 && MODIFIER.test(word) && (word !== 'MINUS' || INDEXES.includes(next[i + 1])));
  const end = next.findIndex(endsName);
  return next.slice(0, end < 0 ? undefined : end).join(' ');
}

/** The longest run of words that spells a family, unless those after it look like a misspelling of a longer one. */
function readFamily(words: Words): Family {
  const text = familyText(words);
  if (text === '') words.fail(`expected a family, got ${words.found}`);
  const nearest = nearestFamily(text);
  const family = FAMILIES.get(nearest);
  if (!family || !words.take(nearest)) words.fail(`no family is named ${quote(text)}; the nearest is ${nearest}`);
  return family;
}

function readIndex(words: Words, family: Family): Definition['index'] {
  const { column } = words;
  const kind = words.take('IS', 'MINUS');
  if (!kind) return undefined;
  const name = words.expect(INDEXES, `INDEX, or INDEX1 to INDEX${LIMITS.indexes}`);
  if (family.barsIndexModifiers) words.fail(`${family.name} takes no index modifier`, column);
  return { kind, column, number: Math.max(1, INDEXES.indexOf(name)) };
}

function readParameters(words: Words, family: Family): number[] {
  const { column } = words;
  const form = signatureOf(family);
  const values: number[] = [];
  for (const parameter of family.parameters) {
    for (let left = parameter.repeats ? values[values.length - 1] : 1; left > 0; left--) {
      values.push(
        parameter.default !== undefined && !words.atNumber ? parameter.default : words.number(parameter, form),
      );
    }
  }
  if (words.atNumber) words.fail(`too many parameters for ${form}`);
  const broken = family.rules?.find(([, holds]) => !holds(values));
  if (broken) words.fail(`${form} needs ${broken[0]}; got ${values.join(' ')}`, column);
  return values;
}

function readJoint(words: Words): Joint | undefined {
  const { column } = words;
  const kind = words.take('MAHALANOBIS', 'ABSRATIO');
  if (!kind) return undefined;
  const form = kind === 'ABSRATIO' ? 'ABSRATIO N fraction short long' : 'MAHALANOBIS N';
  const n = words.number(whole('N', 2 + SPARE_TIMES), form);
  if (kind === 'MAHALANOBIS') return { kind, column, n };
  const fraction = words.number({ ...FRACTION, excludes: 'min' }, form);
  const shortColumn = words.column;
  const [short, long] = ['short', 'long'].map((name) => words.number(whole(name, 0), form));
  if (short === 0 ? long !== 0 : short >= long) {
    words.fail(`${form} needs 1 ≤ short < long, or both 0; got ${short} ${long}`, shortColumn);
  }
  return { kind, column, n, fraction, short, long };
}

function readHistory(words: Words): Definition['history'] {
  if (!words.take(':')) return undefined;
  const kind = words.expect(HISTORY_KINDS);
  return { kind, n: words.number(whole('N', 2), `${kind} N`) };
}

function readCross(words: Words): Cross | undefined {
  if (words.take('!')) return { kind: 'RANK', fraction: words.number(FRACTION, '! fraction') };
  if (!words.take('POOLED')) return undefined;
  const kind = words.expect(POOLED_KINDS);
  return { kind, fraction: words.number(FRACTION, `POOLED ${kind} fraction`) };
}

function readResidual(words: Words, family: Family): Definition['residual'] {
  const { column } = words;
  if (!words.take('RESIDUAL')) return undefined;
  if (!isTarget(family)) words.fail(`RESIDUAL is for targets only, and ${family.name} is not one`, column);
  return { column };
}

function explainLeftover(words: Words, { index, joint, cross }: Definition): string {
  const [word] = words.peek(1);
  if (index && (word === 'IS' || word === 'MINUS')) return 'a variable takes only one index modifier';
  if (joint && (word === 'MAHALANOBIS' || word === 'ABSRATIO'))
    return 'a variable takes only one of MAHALANOBIS and ABSRATIO';
  if (cross && (word === '!' || word === 'POOLED')) return 'a variable takes only one of "!" and POOLED';
  if (words.atNumber) return `too many parameters: ${words.found} is left over`;
  return `unexpected ${words.found}. Modifiers go in this order: ${ORDER}`;
}

export function parseDefinition(words: Words): Definition {
  const family = readFamily(words);
  const earlyIndex = readIndex(words, family);
  const definition: Definition = {
    family,
    parameters: readParameters(words, family),
    index: earlyIndex ?? readIndex(words, family),
    joint: readJoint(words),
    history: readHistory(words),
    cross: readCross(words),
    residual: readResidual(words, family),
  };
  if (!words.done) words.fail(explainLeftover(words, definition));
  return definition;
}
