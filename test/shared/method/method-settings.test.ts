import { expect, it } from 'vitest';
import { methodSettingsSchema } from '../../../shared/method/method-settings.ts';

it('fills in the defaults around what is given', () => {
  expect(methodSettingsSchema.parse({ thinSales: 5 })).toMatchObject({ thinSales: 5, minWindowSales: 100, maxP: 10 });
});

it.each([
  [{ minP: 1 }, 'minP'],
  [{ minP: 5, maxP: 4 }, 'minP (5) is above maxP (4)'],
  [{ minBetaL: 0 }, 'minBetaL'],
  [{ maxBetaR: -1 }, 'maxBetaR'],
  [{ minBetaR: -3, maxBetaR: -4 }, 'minBetaR (-3) is above maxBetaR (-4)'],
  [{ minWindowSales: 0.5 }, 'minWindowSales'],
  [{ windowDays: 30 }, 'windowDays'],
])('refuses %j', (settings, cause) => {
  expect(() => methodSettingsSchema.parse(settings)).toThrow(cause);
});
