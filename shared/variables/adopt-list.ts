import { describeProblem } from '../indicators/errors.ts';
import { checkVariables, parseVariables } from '../indicators/index.ts';
import type { Settings } from '../settings.ts';
import type { Arrival } from '../store/drops.ts';
import type { Store } from '../store/store.ts';
import { readArrival } from '../store/uploads.ts';
import { saveList, updateVariables } from '../store/variables.ts';
import { decodeText } from '../support/encoding.ts';
import { InputError } from '../support/errors.ts';
import { readMarkets, universeOf } from './markets.ts';

/** A year of one MSA's values is one item, and the list another, each of 400 KB at most. */
const MAX_VARIABLES = 50;
const MAX_LIST_BYTES = 100_000;
const MAX_ERRORS_SHOWN = 20;

async function checkedText({ table, bucket }: Store, settings: Settings, arrival: Arrival): Promise<string> {
  const { key, size } = arrival;
  if (size > MAX_LIST_BYTES) throw new InputError(`${key} has ${size} bytes, and a list may have ${MAX_LIST_BYTES}`);
  const text = decodeText(await readArrival(bucket, arrival));
  if (text === undefined) throw new InputError(`${key} is not text`);
  const { variables, errors } = parseVariables(text);
  if (errors.length === 0) {
    if (variables.length > MAX_VARIABLES) {
      throw new InputError(`${key} has ${variables.length} variables, and the stack takes ${MAX_VARIABLES}`);
    }
    const markets = await readMarkets(table, settings);
    errors.push(...checkVariables(variables, universeOf(markets), { indexes: markets.indexes }));
  }
  if (errors.length === 0) return text;
  const lines = errors.slice(0, MAX_ERRORS_SHOWN).map(describeProblem);
  throw new InputError([`${key} is refused, and the last good list stays.`, ...lines].join('\n'));
}

/** Checks a list that has arrived, and puts it in use unless a later one is. */
export async function adoptList(store: Store, settings: Settings, arrival: Arrival): Promise<void> {
  const { key, receivedAt } = arrival;
  try {
    await saveList(store.table, { text: await checkedText(store, settings, arrival), key, receivedAt });
  } catch (error) {
    if (error instanceof InputError) await updateVariables(store.table, { refusal: { key, message: error.message } });
    throw error;
  }
}
