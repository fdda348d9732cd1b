import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasReference, referencePath } from '../reference.ts';
import { ppsf } from '../run-cli.ts';

interface Case {
  file: string;
  args: string[];
  reads?: Record<string, unknown>;
  orWarnsOf?: string;
  refusedNaming?: string;
  orRefusedNaming?: string;
}

describe.runIf(hasReference)('the reference files that are easy to misread', () => {
  const pathOf = (file: string) => referencePath('data/faults', file);
  const cases: Case[] = hasReference ? JSON.parse(readFileSync(pathOf('cases.json'), 'utf8')) : [];

  test.each(cases)('$file', async ({ file, args, reads, orWarnsOf, refusedNaming, orRefusedNaming }) => {
    const withPaths = args.map((arg, at) => (args[at - 1] === '--homes' ? pathOf(arg) : arg));
    const { code, stdout, stderr } = await ppsf('check', pathOf(file), ...withPaths, '--format', 'json');
    if (code !== 0) {
      expect(stderr.replace(/The headers are.*/s, '')).toContain(refusedNaming ?? orRefusedNaming ?? 'no refusal');
      return;
    }
    const summary = JSON.parse(stdout);
    const hasWarned = summary.warnings.some(({ column }: { column: string }) => column === orWarnsOf);
    expect(summary).toMatchObject(hasWarned ? { warnings: expect.any(Array) } : (reads ?? { refusedNaming }));
  });
});
