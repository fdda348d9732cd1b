import { registerKey } from '../cli/stack/partner-keys.ts';
import { publish } from '../cli/stack/publication.ts';
import { runToEnd } from '../cli/stack/runs.ts';
import { dropFile } from '../cli/stack/send.ts';
import { localTarget } from '../cli/stack/target.ts';
import { startLocalStack, type LocalStackOptions } from '../infra/local/stack.ts';
import type { Sale } from '../shared/method/sale.ts';
import type { DropOptions } from '../shared/sales/drop-options.ts';
import { csvOf } from '../shared/simulation/file.ts';
import { simulateSales, type Simulation } from '../shared/simulation/sales.ts';
import { newAct } from '../shared/store/log.ts';
import { ppsf, scratch } from './run-cli.ts';

export const API_KEY = 'ppsf_key_for_tests';

/** A small simulated market. */
export const simulated = (from: string, to: string, more: Partial<Simulation> = {}) =>
  simulateSales({ seed: 1, from, to, salesPerDay: 12, level: 200, ...more });

/** For `catch`: the id of the drop that was held or failed. */
export const idInFailure = (error: unknown) => /Drop (\S+)/.exec(String(error))![1];

export const inCents = (sales: Sale[]) => sales.map((sale) => ({ ...sale, price: 100 * sale.price }));

/** Every row of a list, by its cursors. */
export async function fetchAll(url: string, apiKey: string) {
  const rows = [];
  for (let page = new URL(url); ;) {
    const response = await fetch(page, { headers: { 'x-api-key': apiKey } });
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    const { data, next } = JSON.parse(await response.text());
    rows.push(...data);
    if (next === null) return rows;
    page = new URL(url);
    page.searchParams.set('cursor', next);
  }
}

/** The real stack, in this process. Retries do not wait. */
export async function startStack(settings: unknown = {}, hooks: LocalStackOptions['hooks'] = {}, folder = scratch()) {
  const dataDirectory = folder.path('data');
  const stack = await startLocalStack({ dataDirectory, settings, port: 0, hooks: { retryMs: 1, ...hooks } });
  // A test fires a schedule itself, whatever the time of day.
  for (const schedule of stack.rules.schedules) schedule.pause();
  const target = { ...localTarget(stack.address), pollMs: 10 };
  await registerKey(target, API_KEY, { name: 'tests', throttled: false });
  const url = (path: string) => new URL(path, target.outputs.ApiUrl).href;
  let files = 0;
  return {
    ...stack,
    ...target,
    folder,
    dataDirectory,
    url,
    lambda: (name: string) => stack.lambdas.find((lambda) => lambda.name === name)!,
    get: (path: string, headers = {}) => fetch(url(path), { headers: { 'x-api-key': API_KEY, ...headers } }),
    list: (path: string) => fetchAll(url(path), API_KEY),
    /** Resolves with the drop's id when its run has ended well. */
    async drop(content: string | Record<string, Sale[]>, options: DropOptions = {}) {
      const path = folder.write(`sales-${++files}.csv`, typeof content === 'string' ? content : csvOf(content));
      return /drop (\d[\w-]+)/.exec(await dropFile(target, path, options))![1];
    },
    publish: (msas?: string[], through?: string) => publish(target, msas, through),
    retract: (drop: string) =>
      runToEnd(target, target.outputs.DropMachineArn, { action: 'retract', drop, act: newAct('tests') }),
    /** Runs an operator's command against this stack. */
    ppsf: (...args: string[]) => ppsf(...args, '--local', dataDirectory),
    async remove() {
      await stack.close();
      folder.remove();
    },
  };
}

export type TestStack = Awaited<ReturnType<typeof startStack>>;
