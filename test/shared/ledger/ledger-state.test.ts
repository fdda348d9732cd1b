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

test.each([
  ['as its change set says', { ...first, changes: { dates: { from: '2020-03-01', to: '2020-03-02' } } }, '2020-03-01'],
  ['not at all when it changed nothing', { ...first, changes: { dates: null } }, undefined],
  ['from its first sale when it has no change set', first, '2020-01-30'],
  ['from the start when it is a retraction with none', { kind: 'retraction', drop: 'first' }, '1000-01-01'],
])('an entry reaches later days %s', (_, event, from) => {
  expect(reachOf(ledgerOf(event as LedgerEvent)[0])).toEqual(from && { from, to: '9999-12-31' });
});

test('a refit reaches only its own dates', () => {
  const span = { from: '2020-02-01', to: '2020-02-29' };
  expect(reachOf(ledgerOf({ kind: 'refit', run: 'a', span })[0])).toEqual(span);
});

test('of two uploads in one second the same one is later, whichever reached the ledger first', () => {
  const tied = { ...replacing, receivedAt: first.receivedAt };
  const [a, b] = [
    { ...first, tieBreak: ' drops/a.csv' },
    { ...tied, tieBreak: ' drops/b.csv' },
  ];
  expect([live(a, b), live(b, a)]).toEqual([replaced, replaced]);
  // Entries of format 1 go by their place in the ledger, as they always have.
  expect([live(first, tied), live(tied, first).length]).toEqual([replaced, 7]);
});

test('a drop that is read again keeps its place, and changes nothing until its screening is finished', async () => {
  const again = { ...(await dropEvent('first', on('2020-01-29', '2020-02-15'))), kind: 'rereading', run: 'a' } as const;
  expect(live(first, replacing, again)).toEqual(replaced);
  expect(live(first, replacing, again, { kind: 'rescreen', run: 'a' })).toEqual([
    '2020-01-29 first',
    ...replaced.slice(1, 3),
  ]);
});
