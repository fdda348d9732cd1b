import { planPublication, publicationRequestSchema } from '../../shared/publication/plan.ts';
import { lambda, logger } from '../lambda.ts';
import { settings } from '../settings.ts';
import { table } from '../table.ts';

export const handler = lambda(publicationRequestSchema, async (request) => {
  const plan = await planPublication(table, settings.lagDays, request);
  logger.info('Planned', { through: plan.through, msas: plan.msas.length });
  return plan;
});
