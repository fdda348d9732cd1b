import type { Command } from 'commander';
import { addMsa, parseDate } from './flags/parsers.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './flags/stack.ts';
import { publish } from './stack/publication.ts';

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
