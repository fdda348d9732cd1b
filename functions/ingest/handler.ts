import { dropOf, objectCreatedSchema } from '../../shared/drops/arrival.ts';
import { ingest } from '../../shared/drops/ingest.ts';
import { lambda, logger } from '../lambda.ts';
import { settings } from '../settings.ts';
import { store } from '../store.ts';

export const handler = lambda(objectCreatedSchema, async (event) => {
  const drop = dropOf(event);
  logger.appendKeys({ drop: drop.id, key: drop.arrival.key });
  const msas = await ingest(store, settings, drop);
  logger.info('Ingested', { msas: msas.length });
  return { drop: drop.id, msas: msas.map((msa) => ({ msa })) };
});
