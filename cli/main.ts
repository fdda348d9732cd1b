import { Command, CommanderError } from 'commander';
import { messageOf, UsageError } from '../shared/errors.ts';
import { packageVersion } from '../infra/package.ts';

/** Each module adds its subcommand. They load on demand, since the CDK and the AWS clients take a second to import. */
const COMMANDS: Record<string, () => Promise<{ register: (program: Command) => void }>> = {
  index: () => import('./index.ts'),
  indicators: () => import('./indicators.ts'),
  check: () => import('./check.ts'),
  evaluate: () => import('./evaluate.ts'),
  local: () => import('./local.ts'),
  drop: () => import('./drop.ts'),
  drops: () => import('./drops.ts'),
  publish: () => import('./publish.ts'),
  partners: () => import('./partners.ts'),
  pause: () => import('./pause.ts'),
  refit: () => import('./refit.ts'),
  status: () => import('./status.ts'),
  variables: () => import('./variables.ts'),
  verify: () => import('./verify.ts'),
};

async function run(): Promise<void> {
  const program = new Command('ppsf')
    .description('A daily house price index, in dollars per square foot for each metro area (MSA).')
    .version(packageVersion())
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  const name = process.argv[2];
  const wanted = Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS);
  for (const load of wanted) (await load()).register(program);
  await program.parseAsync();
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  throw error;
});

try {
  await run();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(process.env.PPSF_DEBUG ? error : `ppsf: ${messageOf(error)}`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
