import type { Command } from 'commander';
import { pipeline } from 'node:stream/promises';
import { requireDrop } from '../shared/drops/amend.ts';
import { eventOf } from '../shared/drops/arrival.ts';
import { statusOf } from '../shared/drops/status.ts';
import { queryDrops, type Drop } from '../shared/store/drops.ts';
import { openReport } from '../shared/store/reports.ts';
import { formatOption, printAs, printJson, type FormatFlags } from './flags/format.ts';
import { parseCount } from './flags/parsers.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './flags/stack.ts';
import { formatTable, type Column } from './print/table.ts';
import { runToEnd } from './stack/runs.ts';
import { describeMsas, requireNotHeld } from './stack/send.ts';

const COLUMNS: Column<Drop>[] = [
  { heading: 'Drop', cell: ({ id }) => id },
  { heading: 'Status', cell: statusOf },
  { heading: 'Source', cell: ({ source = '', replaces }) => source + (replaces ? ' (replace)' : '') },
  { heading: 'Sales', cell: ({ reading }) => String(reading?.accepted ?? ''), align: 'right' },
  { heading: 'Dates', cell: ({ reading }) => (reading ? `${reading.span.from} to ${reading.span.to}` : '') },
  { heading: 'MSAs', cell: ({ msas = [] }) => describeMsas(msas) },
  { heading: 'Key', cell: ({ arrival }) => arrival.key },
];

function shown(drop: Drop): object {
  const { id, run, verdict, arrival, ...details } = drop;
  return { id, status: statusOf(drop), key: arrival.key, receivedAt: arrival.receivedAt, ...details };
}

async function list(flags: TargetFlags & FormatFlags & { limit: number }): Promise<void> {
  const drops: Drop[] = [];
  for await (const drop of queryDrops((await connect(flags)).table)) if (drops.push(drop) === flags.limit) break;
  printAs(flags, drops.map(shown), formatTable(COLUMNS, drops));
}

async function show(id: string, flags: TargetFlags & { rejected?: true }): Promise<void> {
  const { table, bucket } = await connect(flags);
  const drop = await requireDrop(table, id);
  if (flags.rejected) await pipeline(await openReport(bucket, id), process.stdout, { end: false });
  else printJson(shown(drop));
}

function rerun(action: 'release' | 'retract' | 'retry'): (id: string, flags: TargetFlags) => Promise<void> {
  return async (id, flags) => {
    const target = await connect(flags);
    const { arrival, retractedAt } = await requireDrop(target.table, id);
    const retry = retractedAt ? { action: 'retract', drop: id } : eventOf(arrival);
    await runToEnd(target, target.outputs.DropMachineArn, action === 'retry' ? retry : { action, drop: id });
    const drop = await requireDrop(target.table, id);
    requireNotHeld(drop);
    console.log(`Drop ${id} is ${statusOf(drop)}.`);
  };
}

export function register(program: Command): void {
  const drops = program
    .command('drops')
    .description('look at drops, let a held one through, or withdraw one')
    .addHelpText('after', stackExample('drops list'));
  const onOne = (name: string, description: string): Command =>
    addTargetOptions(drops.command(name))
      .description(description)
      .argument('<id>', 'as `ppsf drops list` gives it')
      .addHelpText('after', stackExample(`drops ${name} 20250102-060000-3f9a1c07be`));

  addTargetOptions(drops.command('list'))
    .description('list drops, newest first')
    .option('--limit <n>', 'how many', parseCount, 50)
    .addOption(formatOption())
    .addHelpText('after', stackExample('drops list --limit 10'))
    .action(list);
  onOne('show', 'print how a drop was read, and why it was held or failed, as JSON')
    .option('--rejected', 'print its rejected rows instead, as CSV')
    .action(show);
  onOne('release', 'let a held drop through').action(rerun('release'));
  onOne('retract', 'withdraw a drop, whether it is used, held or failed').action(rerun('retract'));
  onOne('retry', "run a failed drop again, with today's settings if it was never read").action(rerun('retry'));
}
