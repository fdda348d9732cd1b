import { planPublication, publicationRequestSchema } from '../../shared/publication/plan.ts';
import { logSettings } from '../../shared/series/settings-log.ts';
import { lambda, logger } from '../lambda.ts';
import { settings } from '../settings.ts';
import { table } from '../table.ts';

export const handler = lambda(publicationRequestSchema, async (request) => {
  await logSettings(table, settings);
  const plan = await planPublication(table, settings, request);
  logger.info('Planned', { through: plan.through, msas: plan.msas.length });
  return plan;
});
