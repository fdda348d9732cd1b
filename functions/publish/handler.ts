import * as z from 'zod';
import { today } from '../../shared/calendar/days.ts';
import { publishMsa } from '../../shared/publication/publish-msa.ts';
import { recordingFailure } from '../../shared/store/series.ts';
import { lambda, logger } from '../lambda.ts';
import { emit } from '../metrics.ts';
import { settings } from '../settings.ts';
import { store } from '../store.ts';

const eventSchema = z.object({
  run: z.string(),
  msa: z.string(),
  through: z.iso.date(),
  today: z.iso.date().default(today),
  usualLag: z.int().optional(),
});

export const handler = lambda(eventSchema, async ({ run, msa, ...occasion }) => {
  logger.appendKeys({ run, msa });
  const outcome = await recordingFailure(store.table, msa, () => publishMsa(store, settings, msa, occasion, run));
  const { official, passedOver, waitsFrom } = outcome;
  if (passedOver) logger.warn('Passed over', { official, reason: passedOver });
  else if (waitsFrom) logger.warn('Waiting', { official, from: waitsFrom });
  else logger.info('Published', { official });
  emit({ OfficialValues: official });
  return outcome;
});
