// Parsers for the values of options. What they throw is wrong usage.
import { InvalidArgumentError } from 'commander';
import { isDate } from '../../shared/calendar/days.ts';
import { msaId } from '../../shared/sales/msa.ts';
import { UsageError } from '../../shared/support/errors.ts';

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Expected a whole number, from 1.');
  return Number(text);
}

export function parseDate(text: string): string {
  if (!isDate(text)) throw new InvalidArgumentError('Expected a real date, as YYYY-MM-DD.');
  return text;
}

export function parseMsa(name: string): string {
  const id = msaId(name);
  if (!id) throw new InvalidArgumentError('Expected the name of an MSA, of 1 to 100 characters.');
  return id;
}

export const addMsa = (name: string, msas: string[] = []): string[] => [...new Set([...msas, parseMsa(name)])];

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function checkSpan(from?: string, to?: string): void {
  if (from && to && from > to) throw new UsageError(`--from ${from} is after --to ${to}`);
}
