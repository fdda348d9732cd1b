import * as z from 'zod';
import { publishedSchema } from '../../shared/drops/run-failure.ts';
import type { PublicationRequest } from '../../shared/publication/plan.ts';
import { runToEnd } from './runs.ts';
import type { Target } from './target.ts';

const resultSchema = z.object({
  through: z.string(),
  msas: z.array(publishedSchema),
  composites: z.array(publishedSchema),
  bulletin: z.object({ csv: z.string(), part: z.int().default(1) }),
});

/** Runs a publication, and returns lines that say what it did. It warns of each MSA that it passed over. */
export async function publish(target: Target, msas?: string[], through?: string): Promise<string[]> {
  const request: PublicationRequest = { action: 'publish', msas, through };
  const result = resultSchema.parse(await runToEnd(target, target.outputs.PublicationMachineArn, request));
  const outcomes = [...result.msas, ...result.composites];
  for (const { msa, passedOver } of outcomes) if (passedOver) console.warn(`${msa} was passed over: ${passedOver}.`);
  const { csv, part } = result.bulletin;
  return [
    ...outcomes.map(({ msa, official = 0 }) => `${msa}: ${official} values made official`),
    `Published through ${result.through}. The ${part === 1 ? 'bulletin' : `last of ${part} bulletins`} is ${csv}`,
  ];
}
