// A deploy runs none of our code, so a change of settings is logged by the first step that runs under it.
import type { Settings } from '../settings.ts';
import { addToLog, getSeenSettings, newAct, saveSeenSettings } from '../store/log.ts';
import type { Table } from '../store/table.ts';

const MAX_LENGTH = 20_000;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function differences(was: unknown, is: unknown, path: string[] = []): string[] {
  if (isRecord(was) && isRecord(is)) {
    return Object.keys({ ...was, ...is }).flatMap((name) => differences(was[name], is[name], [...path, name]));
  }
  const [from, to] = [was, is].map((value) => (value === undefined ? 'unset' : JSON.stringify(value)));
  return from === to ? [] : [`${path.join('.')}: ${from} to ${to}`];
}

export async function logSettings(table: Table, settings: Settings): Promise<void> {
  const [seen, json] = [await getSeenSettings(table), JSON.stringify(settings)];
  if (seen?.json === json) return;
  const what = seen ? differences(JSON.parse(seen.json), JSON.parse(json)).join('; ') : `first seen as ${json}`;
  if (what) await addToLog(table, { ...newAct('deploy'), action: 'settings', what: what.slice(0, MAX_LENGTH) });
  await saveSeenSettings(table, { json });
}
