import { expect, test } from 'vitest';
import { msaId } from '../../../shared/sales/msa.ts';

test('names that differ in case, spacing or punctuation are one MSA', () => {
  const names = ['New York, NY', ' new  york ny ', 'NEW_YORK-NY', 'new-york-ny'];
  expect(new Set(names.map(msaId))).toEqual(new Set(['new-york-ny']));
});

test('an id keeps accented letters, however they were composed', () => {
  expect(msaId('Mayagu\u0308ez')).toBe('mayagüez');
});

test('an id holds nothing that means something in a key, a path or a page', () => {
  expect(msaId('../<img src=x>#1')).toBe('img-src-x-1');
});

test.each(['', ' - ', 'x'.repeat(101)])('%j is not an MSA', (name) => {
  expect(msaId(name)).toBeUndefined();
});
