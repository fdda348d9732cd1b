import { countOf } from '../../shared/drops/judge.ts';
import type { MsaChanges } from '../../shared/store/reports.ts';

/** A line for each MSA of a change set. */
export const describeChanges = (msas: MsaChanges[]): string[] =>
  msas.map(({ msa, added, changed, removed, unchanged, contradicts }) => {
    const counts = `  ${msa}: ${added} added, ${changed} changed, ${removed} removed, ${unchanged} unchanged`;
    if (!contradicts) return counts;
    const { days, from, to } = contradicts;
    return `${counts}; contradicts ${countOf(days, 'official day')}, ${from === to ? from : `${from} to ${to}`}`;
  });

export function warnOfChanges(msas: MsaChanges[]): void {
  for (const warning of msas.flatMap(({ warnings }) => warnings)) console.warn(warning);
}
