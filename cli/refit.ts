import * as z from 'zod';
import type { Command } from 'commander';
import { randomUUID } from 'node:crypto';
import { END_OF_TIME, START_OF_TIME } from '../shared/calendar/days.ts';
import type { Amendment } from '../shared/drops/amendment.ts';
import { addMsa, checkSpan, parseDate } from './flags/parsers.ts';
import { reasonOption, type ReasonFlags } from './flags/reason.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './flags/stack.ts';
import { runToEnd } from './stack/runs.ts';
import { actOf } from './stack/target.ts';

const resultSchema = z.object({ msas: z.array(z.object({ msa: z.string(), fitted: z.int(), changed: z.int() })) });

async function refit(flags: TargetFlags & ReasonFlags & { msa?: string[]; from?: string; to?: string }): Promise<void> {
  const { msa: msas, from = START_OF_TIME, to = END_OF_TIME } = flags;
  checkSpan(from, to);
  const target = await connect(flags);
  const request: Amendment = {
    action: 'refit',
    run: randomUUID(),
    msas,
    span: { from, to },
    act: await actOf(target, flags.reason),
  };
  const result = resultSchema.parse(await runToEnd(target, target.outputs.DropMachineArn, request));
  for (const { msa, fitted, changed } of result.msas)
    console.log(`${msa}: ${fitted} days refitted, ${changed} new vintages`);
}

export function register(program: Command): void {
  addTargetOptions(program.command('refit'))
    .description("recompute values with the stack's present settings, as new vintages; official values stay")
    .option('--msa <id>', 'an MSA to refit; may be repeated (default: all)', addMsa)
    .option('--from <date>', 'the first day', parseDate)
    .option('--to <date>', 'the last day', parseDate)
    .addOption(reasonOption())
    .addHelpText('after', stackExample('refit --msa seattle --from 2024-01-01'))
    .action(refit);
}
