import { expect, test } from 'vitest';
import { datesOf, liveParts, reachOf } from '../../../shared/ledger/ledger-state.ts';
import type { LedgerEvent } from '../../../shared/store/ledger.ts';
import { dropEvent, ledgerOf } from './ledgers.ts';

const on = (...dates: string[]) => dates.map((date) => ({ date, price: 300_000, area: 1500 }));
const live = (...events: LedgerEvent[]) =>
  liveParts(ledgerOf(...events))
    .flatMap((part) => datesOf(part).map((date) => `${date} ${part.from.drop}`))
    .sort();

const first = await dropEvent('first', on('2020-01-30', '2020-01-31', '2020-02-15', '2020-03-01', '2020-03-02'));
const replacing = await dropEvent('second', on('2020-01-31', '2020-03-01'), {
  replaces: { from: '2020-01-31', to: '2020-03-01' },
  receivedAt: '2025-01-02T00:00:00.000Z',
});
const replaced = ['2020-01-30 first', '2020-01-31 second', '2020-03-01 second', '2020-03-02 first'];

test('a replacing drop supersedes the dates that it spans, both ends included, and no others', () => {
  expect(live(first, replacing)).toEqual(replaced);
});

test('it supersedes the drops that arrived before it, whichever reached the ledger first', () => {
  expect(live(replacing, first)).toEqual(replaced);
});

test('it leaves other sources alone', () => {
  expect(live({ ...first, source: 'county' }, replacing)).toHaveLength(7);
});

test('retracting it brings back what it replaced, even if the retraction reached the ledger first', () => {
  const retraction = { kind: 'retraction', drop: 'second' } as const;
  expect(live(first, replacing, retraction)).toEqual(live(first));
  expect(live(first, retraction, replacing)).toEqual(live(first));
});

test('a drop and its retraction reach every day from its first sale, and a refit only its own dates', () => {
  const span = { from: '2020-02-01', to: '2020-02-29' };
  const ledger = ledgerOf(first, { kind: 'retraction', drop: 'first' }, { kind: 'refit', run: 'a', span });
  const onward = { from: '2020-01-30', to: '9999-12-31' };
  expect(ledger.map((entry) => reachOf(ledger, entry))).toEqual([onward, onward, span]);
});
