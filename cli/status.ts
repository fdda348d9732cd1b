import { type Command, Option } from 'commander';
import { statusOf } from '../shared/drops/status.ts';
import { readStatus, type SeriesStatus } from '../shared/publication/status.ts';
import { type Column, formatTable } from './table.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './target.ts';

function problemsOf({ heldDrops, failedDrops, failure, fitting, missingMembers }: SeriesStatus): string {
  return [
    ...heldDrops.map((id) => `drop ${id} is held`),
    ...failedDrops.map((id) => `drop ${id} failed`),
    ...(failure ? [`its last run failed: ${failure}`] : []),
    ...(fitting ? ['a drop is being fitted'] : []),
    ...(missingMembers.length > 0 ? [`no sales yet for ${missingMembers.join(', ')}`] : []),
  ].join('; ');
}

const COLUMNS: Column<SeriesStatus>[] = [
  { heading: 'MSA', cell: ({ msa }) => msa },
  { heading: 'Schedule', cell: ({ kind, live }) => (kind === 'composite' ? kind : live ? 'live' : 'not live') },
  { heading: 'Latest sale', cell: ({ latestSale }) => latestSale ?? '' },
  { heading: 'Latest official', cell: ({ latestOfficial }) => latestOfficial?.date ?? '' },
  { heading: '$/sq ft', cell: ({ latestOfficial }) => latestOfficial?.index.toFixed(2) ?? '', align: 'right' },
  { heading: 'Needs attention', cell: problemsOf },
];

async function status(flags: TargetFlags & { format: string }): Promise<void> {
  const { msas, otherDrops, indicatorsFailure } = await readStatus((await connect(flags)).table);
  const others = otherDrops.map((drop) => ({ id: drop.id, status: statusOf(drop) }));
  if (flags.format === 'json') {
    console.log(JSON.stringify({ msas, otherDrops: others, indicatorsFailure }, null, 2));
  } else {
    process.stdout.write(formatTable(COLUMNS, msas));
    for (const drop of others) console.log(`Drop ${drop.id} (${drop.status}) belongs to none of these MSAs.`);
    if (indicatorsFailure) console.log(`The indicators are out of date: ${indicatorsFailure}`);
  }
}

export function register(program: Command): void {
  addTargetOptions(program.command('status'))
    .description("show each MSA's latest sale and official value, and what holds it up")
    .addOption(new Option('--format <format>', 'how to print').choices(['table', 'json']).default('table'))
    .addHelpText('after', stackExample('status'))
    .action(status);
}
