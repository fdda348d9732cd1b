import { expect, test } from 'vitest';
import { breaksOf } from './surface.ts';

const released = {
  'in run': ['command'],
  'in run > --format': ['"csv"', '"json"', 'absent'],
  'out row > flag': ['"thin"'],
  'out row > value': ['number'],
};

test.each([
  ['a name that goes', { 'out row > value': undefined }, 'is gone'],
  ['a result of another type', { 'out row > value': ['string'] }, 'was number, and is string'],
  ['a result that may now be null', { 'out row > value': ['null', 'number'] }, 'and is null | number'],
  ['a result that is spelt another way', { 'out row > flag': ['"sparse"'] }, 'was "thin"'],
  ['a choice that goes', { 'in run > --format': ['"csv"', 'absent'] }, 'and is "csv" | absent'],
  ['a flag that becomes required', { 'in run > --format': ['"csv"', '"json"'] }, 'and is "csv" | "json"'],
  ['a new required flag', { 'in run > --reason': ['string'] }, 'is new, and required'],
])('%s is a break', (_, change, message) => {
  expect(breaksOf(released, JSON.parse(JSON.stringify({ ...released, ...change })))).toEqual([
    expect.stringContaining(message),
  ]);
});

test('new commands, optional flags, choices and fields are not', () => {
  const added = {
    'in approve': ['command'],
    'in approve > --reason': ['string'],
    'in run > --dry-run': ['absent', 'switch'],
    'in run > --format': ['absent', 'string'],
    'out row > flag': ['"late"', '"thin"'],
    'out row > erratum': ['object'],
  };
  expect(breaksOf(released, { ...released, ...added })).toEqual([]);
});
