// Putting a drop in its MSAs' ledgers, from when it counts.
import pMap from 'p-map';
import { appendToLedger, findEntry, loadLedger } from '../ledger/ledger.ts';
import type { Settings } from '../settings.ts';
import { holdOvertaken, updateDrop, type Drop } from '../store/drops.ts';
import { filesOf, type LedgerEntry } from '../store/ledger.ts';
import { contentOf, type Manifest } from '../store/manifests.ts';
import { closeDrop, listOpenDrops } from '../store/open-drops.ts';
import { readChangeSet, writeChangeSet } from '../store/reports.ts';
import { ensureSeries, listSeries } from '../store/series.ts';
import type { Store } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { InputError } from '../support/errors.ts';
import { judge, type Sent } from './judge.ts';
import { changeSetOf, MSAS_AT_ONCE, type MsaJudgement, MAX_REASONS } from './review.ts';
import { isHeld } from './status.ts';

export const sentOf = (settings: Settings, { arrival, options = {} }: Drop): Sent => ({
  settings,
  name: options.together ? 'FILE... --together' : arrival.key,
  options,
});

/** Closes the earlier drops of the same files that were refused, unless one names an MSA that this drop does not. */
async function closeRefusedCopies(table: Table, drop: Drop, manifest: Manifest): Promise<void> {
  const [files, msas] = [filesOf(manifest), manifest.markets.map(({ msa }) => msa)];
  const copies = (await listOpenDrops(table)).filter(
    ({ run, file, pieces, reading, arrival }) =>
      run === 'failed' &&
      !reading &&
      arrival.receivedAt <= drop.arrival.receivedAt &&
      file !== undefined &&
      filesOf({ file, pieces }).every((one) => files.includes(one)),
  );
  const others = copies.length > 0 ? (await listSeries(table)).filter(({ id }) => !msas.includes(id)) : [];
  for (const copy of copies.filter((one) => !others.some(({ id }) => one.msas?.includes(id)))) {
    await updateDrop(table, copy, { closedBy: drop.id });
    await closeDrop(table, copy.id);
  }
}

/** A composite may have taken one of its names while it was held. */
export async function requireNoComposite(table: Table, { drop, markets }: Manifest): Promise<void> {
  const clash = (await listSeries(table)).find(
    ({ id, kind }) => kind === 'composite' && markets.some(({ msa }) => msa === id),
  );
  if (clash)
    throw new InputError(`Drop ${drop} has sales for ${clash.id}, which is the name of a composite. Retract it.`);
}

/**
 * Each entry records what it changed in the very ledger that it joined. So where another drop has got in since this one
 * was `judged`, it is judged again, and may yet be held. Returns the MSAs that have it.
 */
export async function admit(
  store: Store,
  settings: Settings,
  drop: Drop,
  manifest: Manifest,
  judged: MsaJudgement[] = [],
): Promise<{ msas: string[]; held: boolean }> {
  const { table, bucket } = store;
  await requireNoComposite(table, manifest);
  const reported = judged.length > 0 ? changeSetOf(judged) : await readChangeSet(bucket, drop.id);
  const outcomes = await pMap(
    manifest.markets,
    async (market) => {
      const { msa, name } = market;
      const event = { kind: 'drop', ...contentOf(manifest, market) } as const;
      let judgement = judged.find((one) => one.msa === msa);
      const complete = async (before: readonly LedgerEntry[]): Promise<typeof event | undefined> => {
        if (judgement?.sequence !== before.length) {
          judgement = {
            msa,
            sequence: before.length,
            ...(await judge(store, sentOf(settings, drop), msa, before, event)),
          };
        }
        if (judgement.reasons.length > 0 && !drop.releasedAt) return undefined;
        await ensureSeries(table, {
          id: msa,
          name,
          kind: 'msa',
          ...(before.length === 0 && { lagDays: settings.lagDays }),
        });
        return Object.assign({ changes: judgement.changes, act: drop.release }, event);
      };
      const entry = findEntry(await appendToLedger(table, msa, await loadLedger(store, msa), event, complete), event);
      const { warnings = [], reasons } = judgement ?? { ...reported.find((one) => one.msa === msa), reasons: [] };
      return { msa, isIn: entry !== undefined, changes: entry?.changes ?? judgement?.changes, warnings, reasons };
    },
    MSAS_AT_ONCE,
  );
  const changeSet = changeSetOf(outcomes.flatMap(({ changes, ...rest }) => (changes ? { ...rest, changes } : [])));
  await writeChangeSet(bucket, drop.id, changeSet);
  const msas = outcomes.flatMap(({ msa, isIn }) => (isIn ? msa : []));
  const reasons = outcomes.flatMap((one) => (one.isIn ? [] : one.reasons)).slice(0, MAX_REASONS);
  if (reasons.length > 0) {
    const now = await holdOvertaken(table, drop, reasons);
    return now.releasedAt ? admit(store, settings, now, manifest) : { msas, held: isHeld(now) };
  }
  await closeRefusedCopies(table, drop, manifest);
  await closeDrop(table, drop.id);
  return { msas, held: false };
}
