import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../cli/commands.ts';
import { packagePath, packageVersion } from '../../infra/package.ts';
import { ppsf } from '../run-cli.ts';

const program = new Command('ppsf');
for (const load of Object.values(COMMANDS)) (await load()).register(program);
const allOf = (command: Command): Command[] => command.commands.flatMap((child) => [child, ...allOf(child)]);
const pathOf = (command: Command): string => (command.parent ? `${pathOf(command.parent)} ${command.name()}` : 'ppsf');

test.each(allOf(program).map((command) => [pathOf(command), command]))('%s --help has an example', (path, command) => {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  expect(help.slice(help.search(/^Examples?:/m))).toContain(`  ${path}`);
});

test('ppsf itself has an example and a version', async () => {
  expect((await ppsf('--help')).stdout).toMatch(/^Examples:\n {2}ppsf /m);
  expect((await ppsf('--version')).stdout).toBe(`${packageVersion()}\n`);
});

test('every ppsf command and option in the docs exists', () => {
  const pages = [
    'README.md',
    ...readdirSync(packagePath('docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const codeOf = (page: string) =>
    readFileSync(packagePath(page), 'utf8')
      .match(/```sh[^`]*```|`ppsf [^`]*`/g)
      ?.join('\n') ?? '';
  const lines = pages.flatMap((page) => codeOf(page).match(/(?<=^ *|`)ppsf [a-z][^`#|>\n]*/gm) ?? []);
  const unknown = lines.filter((line) => {
    const command = allOf(program).findLast((one) => `${line} `.startsWith(`${pathOf(one)} `));
    return (
      !command ||
      line.match(/--[a-z-]+/g)?.some((flag) => flag !== '--help' && !command.options.some(({ long }) => long === flag))
    );
  });
  expect(lines.length).toBeGreaterThan(40);
  expect(unknown).toEqual([]);
});
