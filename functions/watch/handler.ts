import * as z from 'zod';
import { findConcerns } from '../../shared/publication/watch.ts';
import { logSettings } from '../../shared/series/settings-log.ts';
import { lambda, logger } from '../lambda.ts';
import { emit } from '../metrics.ts';
import { settings } from '../settings.ts';
import { table } from '../table.ts';

export const handler = lambda(z.object({ time: z.iso.datetime() }), async ({ time }) => {
  await logSettings(table, settings);
  const concerns = await findConcerns(table, settings, new Date(time));
  logger.info('Watched', { ...concerns });
  emit({
    HeldDrops: concerns.heldDrops.length,
    OverdueMsas: concerns.overdueMsas.length,
    SilentMsas: concerns.silentMsas.length,
    WaitingSeries: concerns.waitingSeries.length,
    StaleIndicators: Number(concerns.staleIndicators),
  });
  return concerns;
});
