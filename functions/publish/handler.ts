import * as z from 'zod';
import { publishMsa } from '../../shared/publication/publish-msa.ts';
import { recordingFailure } from '../../shared/store/series.ts';
import { lambda, logger } from '../lambda.ts';
import { emit } from '../metrics.ts';
import { table } from '../table.ts';

const eventSchema = z.object({ run: z.string(), msa: z.string(), through: z.iso.date() });

export const handler = lambda(eventSchema, async ({ run, msa, through }) => {
  logger.appendKeys({ run, msa });
  const outcome = await recordingFailure(table, msa, () => publishMsa(table, msa, through, run));
  const { official, passedOver } = outcome;
  if (passedOver) logger.warn('Passed over', { official, reason: passedOver });
  else logger.info('Published', { official });
  emit({ OfficialValues: official });
  return outcome;
});
