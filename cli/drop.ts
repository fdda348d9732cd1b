import type { Command } from 'commander';
import type { DropOptions } from '../shared/sales/drop-options.ts';
import { checkFilesExist } from './files/paths.ts';
import { addReadOptions, readOptionsOf, type ReadFlags } from './flags/read.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './flags/stack.ts';
import { dropFiles } from './stack/send.ts';

export function register(program: Command): void {
  addTargetOptions(addReadOptions(program.command('drop')))
    .description('send sales files to a stack, and wait until their values are stored')
    .argument('<file...>', 'sales files, taken in this order')
    .option('--source <name>', 'a source profile from the settings; the options here override its own')
    .option('--replace', "supersede what this source's earlier drops said about the dates that the file spans")
    .option('--no-replace', 'add to them, even if the profile replaces')
    .addHelpText('after', stackExample('drop sales.csv'))
    .action(async (paths: string[], flags: ReadFlags & TargetFlags & Pick<DropOptions, 'source' | 'replace'>) => {
      const options = { ...readOptionsOf(flags), source: flags.source, replace: flags.replace };
      const target = await connect(flags);
      await checkFilesExist(paths);
      if (!(await dropFiles(target, paths, options, console.log))) process.exitCode = 1;
    });
}
