import type { Command } from 'commander';
import { pause } from '../shared/series/register.ts';
import { addMsa } from './flags/parsers.ts';
import { reasonOption, type ReasonFlags } from './flags/reason.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './flags/stack.ts';
import { actOf } from './stack/target.ts';

export function register(program: Command): void {
  addTargetOptions(program.command('pause'))
    .description('take series off the daily schedule, until `ppsf publish` is run for them')
    .option('--msa <id>', 'an MSA or a composite to pause; may be repeated (default: all)', addMsa)
    .addOption(reasonOption())
    .addHelpText('after', stackExample('pause --msa seattle'))
    .action(async (flags: TargetFlags & ReasonFlags & { msa?: string[] }) => {
      const target = await connect(flags);
      for (const id of await pause(target.table, flags.msa, await actOf(target, flags.reason)))
        console.log(`${id} is off the schedule.`);
    });
}
