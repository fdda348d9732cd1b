import { release, retract } from '../../shared/drops/amend.ts';
import { amendmentSchema } from '../../shared/drops/amendment.ts';
import { lambda, logger } from '../lambda.ts';
import { store } from '../store.ts';

export const handler = lambda(amendmentSchema, async ({ action, drop }) => {
  logger.appendKeys({ drop, action });
  const msas = await (action === 'release' ? release : retract)(store, drop);
  logger.info('Amended', { msas: msas.length });
  return { drop, msas: msas.map((msa) => ({ msa })) };
});
