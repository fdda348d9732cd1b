import type { Command } from 'commander';
import { selectMsas, updateSeries } from '../shared/store/series.ts';
import { addMsa } from './flags/parsers.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './flags/stack.ts';

export function register(program: Command): void {
  addTargetOptions(program.command('pause'))
    .description('take MSAs off the daily schedule, until `ppsf publish` is run for them')
    .option('--msa <id>', 'an MSA to pause; may be repeated (default: all)', addMsa)
    .addHelpText('after', stackExample('pause --msa seattle'))
    .action(async (flags: TargetFlags & { msa?: string[] }) => {
      const { table } = await connect(flags);
      for (const { id, live } of await selectMsas(table, flags.msa)) {
        if (live) await updateSeries(table, id, { live: false });
        console.log(`${id} is off the schedule.`);
      }
    });
}
