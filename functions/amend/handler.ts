import { amend } from '../../shared/drops/amend.ts';
import { amendmentSchema } from '../../shared/drops/amendment.ts';
import { lambda, logger } from '../lambda.ts';
import { store } from '../store.ts';

export const handler = lambda(amendmentSchema, async (amendment) => {
  const drop = amendment.action === 'refit' ? null : amendment.drop;
  logger.appendKeys({ drop, action: amendment.action });
  const msas = await amend(store, amendment);
  logger.info('Amended', { msas: msas.length });
  return { drop, msas: msas.map((msa) => ({ msa })) };
});
