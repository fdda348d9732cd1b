import { expect, test } from 'vitest';
import { likenessOf, placeNameOf } from '../../../shared/drops/surprises/names.ts';
import { msaId } from '../../../shared/sales/msa.ts';

test.each([
  ['Denver', 'Denver CO', 'same'],
  ['Denver', 'Denver, Colorado Metro Area', 'same'],
  ['St. Louis, MO-IL', 'Saint Louis', 'same'],
  ['New York', 'NewYork', 'same'],
  ['New York', 'New York City, New York', 'same'],
  ['San Jose', 'San José', 'same'],
  ['Denver', 'Denver-Aurora-Lakewood, CO', 'near'],
  ['Denver', 'Dnever', 'near'],
  ['Portland, OR', 'Portland, ME', undefined],
  ['Columbus', 'Columbia', undefined],
  ['York', 'New York', undefined],
  ['Reno', 'Rena', undefined],
  ['District 11', 'District 12', undefined],
  ['Washington', 'Virginia', undefined],
])('%s and %s are %s', (a, b, likeness) => {
  const [one, other] = [a, b].map((name) => placeNameOf(msaId(name)!));
  expect([likenessOf(one, other), likenessOf(other, one)]).toEqual([likeness, likeness]);
});
