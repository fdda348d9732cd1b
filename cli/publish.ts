import type { Command } from 'commander';
import * as z from 'zod';
import type { PublicationRequest } from '../shared/publication/publication-plan.ts';
import { publishedSchema } from '../shared/run-failure.ts';
import { addMsa, parseDate } from './arguments.ts';
import { runToEnd } from './runs.ts';
import { addTargetOptions, connect, stackExample, type Target, type TargetFlags } from './target.ts';

const resultSchema = z.object({
  through: z.string(),
  msas: z.array(publishedSchema),
  composites: z.array(publishedSchema),
  bulletin: z.object({ csv: z.string() }),
});

/** Runs a publication, and returns lines that say what it did. It warns of each MSA that it passed over. */
export async function publish(target: Target, msas?: string[], through?: string): Promise<string[]> {
  const request: PublicationRequest = { action: 'publish', msas, through };
  const result = resultSchema.parse(await runToEnd(target, target.outputs.PublicationMachineArn, request));
  const outcomes = [...result.msas, ...result.composites];
  for (const { msa, passedOver } of outcomes) if (passedOver) console.warn(`${msa} was passed over: ${passedOver}.`);
  return [
    ...outcomes.map(({ msa, official = 0 }) => `${msa}: ${official} values made official`),
    `Published through ${result.through}. The bulletin is ${result.bulletin.csv}`,
  ];
}

export function register(program: Command): void {
  addTargetOptions(program.command('publish'))
    .description('make official every value older than the lag, for good, and put these MSAs on the daily schedule')
    .option('--msa <id>', 'an MSA to publish; may be repeated (default: all)', addMsa)
    .option('--through <date>', 'the last date to publish this time; it may not pass the lag', parseDate)
    .addHelpText('after', stackExample('publish --msa seattle'))
    .action(async (flags: TargetFlags & { msa?: string[]; through?: string }) => {
      console.log((await publish(await connect(flags), flags.msa, flags.through)).join('\n'));
    });
}
