import type { Command } from 'commander';
import { verifyReference, verifyVintage } from '../shared/audit/verify.ts';
import { getRow } from '../shared/store/value-rows.ts';
import { listVintages } from '../shared/store/vintages.ts';
import { InputError } from '../shared/support/errors.ts';
import { parseCount, parseDate, parseMsa } from './flags/parsers.ts';
import { addTargetOptions, connect, stackExample, type TargetFlags } from './flags/stack.ts';

async function verify(msa: string, date: string, flags: TargetFlags & { vintage?: number }): Promise<void> {
  const target = await connect(flags);
  const row = await getRow(target.table, msa, date);
  const { latest, official } = row ?? {};
  if (!row || (!latest && !official)) throw new InputError(`${msa} has no value on ${date}`);
  const chosen = flags.vintage
    ? (await listVintages(target.table, msa, row)).filter(({ vintage }) => vintage === flags.vintage)
    : [official?.vintage, JSON.stringify(latest) === JSON.stringify(official?.vintage) ? undefined : latest];
  if (chosen.length === 0) throw new InputError(`${msa} has only ${latest?.vintage ?? 0} vintages on ${date}`);

  for (const vintage of chosen.filter((one) => one !== undefined)) {
    const isOfficial = vintage.vintage === official?.vintage.vintage;
    const { how, faults } = await verifyVintage(target, msa, date, vintage);
    if (isOfficial) faults.push(...(await verifyReference(target.table, msa, official)));
    const value = vintage.observation?.index.toFixed(2) ?? 'no value';
    const verdict = faults.length === 0 ? 'follows' : 'DOES NOT FOLLOW';
    console.log(
      `${msa} ${date}, vintage ${vintage.vintage} (${isOfficial ? 'official, ' : ''}${value}): ${verdict}; ${how}`,
    );
    for (const fault of faults) console.log(`  ${fault}`);
    if (faults.length > 0) process.exitCode = 1;
  }
}

export function register(program: Command): void {
  addTargetOptions(program.command('verify'))
    .description("rebuild a day's window from the archive, refit it, and say whether the published figures follow")
    .argument('<msa>', 'an MSA or a composite', parseMsa)
    .argument('<date>', 'a workday, as YYYY-MM-DD', parseDate)
    .option('--vintage <n>', 'the vintage to check (default: the official one and the latest)', parseCount)
    .addHelpText('after', stackExample('verify seattle 2024-03-15'))
    .action(verify);
}
