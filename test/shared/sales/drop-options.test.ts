import { expect, test } from 'vitest';
import { resolveOptions } from '../../../shared/sales/drop-options.ts';
import { parseSettings } from '../../../shared/settings.ts';

const { sources } = parseSettings({
  sources: {
    county: { msa: 'Seattle', replace: true, columns: { price: 'Amount', area: 'Size' } },
    'county-old': { prefix: 'drops/county/old/', areaUnit: 'm2' },
  },
});

test.each([
  ['drops/county/a.csv', 'county'],
  ['drops/county/old/a.csv', 'county-old'],
  ['drops/county-line.csv', 'default'],
])('%s takes the profile with the longest prefix: %s', (key, source) => {
  expect(resolveOptions(sources, key, {}).source).toBe(source);
});

test("a drop's own options override its profile's, role by role", () => {
  const sent = { source: 'county', replace: false, columns: { price: 'Paid' } };
  expect(resolveOptions(sources, 'drops/a.csv', sent)).toMatchObject({
    source: 'county',
    replace: false,
    read: { msa: 'Seattle', columns: { price: 'Paid', area: 'Size' } },
  });
});

test.each(['conuty', 'constructor'])('the unknown source %s is refused, since its filters would be lost', (source) => {
  expect(() => resolveOptions(sources, 'drops/a.csv', { source })).toThrow('default, county, county-old');
});

test('a profile outside drops/, or two with one prefix, is refused', () => {
  expect(() => parseSettings({ sources: { a: { prefix: 'a/' } } })).toThrow('drops/');
  expect(() => parseSettings({ sources: { a: {}, b: { prefix: 'drops/a/' } } })).toThrow('same prefix');
});
