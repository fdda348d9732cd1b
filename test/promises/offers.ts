// Gathers all that a copy of ppsf offers to programs.
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { offerExports } from './exported-types.ts';
import type { Answers, Running } from './story.ts';
import {
  ABSENT,
  offer,
  offerColumns,
  offerSample,
  offerSchema,
  within,
  type JsonSchema,
  type Surface,
} from './surface.ts';

interface Operation {
  parameters?: { name: string; required?: boolean; schema: JsonSchema }[];
  responses: Record<string, { content?: Record<string, { schema: JsonSchema }> }>;
}

function offerCommand(surface: Surface, name: string, command: Command) {
  const offerValue = (part: string, choices: string[] | undefined, otherwise: string, isRequired: boolean) => {
    const types = choices?.map((choice) => JSON.stringify(choice)) ?? [otherwise];
    offer(surface, `in ${within(name, part)}`, ...types, ...(isRequired ? [] : [ABSENT]));
  };
  offer(surface, `in ${name}`, 'command');
  for (const [place, { argChoices, required, variadic }] of command.registeredArguments.entries()) {
    offerValue(`argument ${place + 1}`, argChoices, variadic ? 'array' : 'string', required);
  }
  for (const { long, argChoices, required: takesValue, mandatory, defaultValue } of command.options) {
    offerValue(long!, argChoices, takesValue ? 'string' : 'switch', mandatory);
    if (defaultValue !== undefined) offer(surface, `out ${name} ${long} by default`, JSON.stringify(defaultValue));
  }
  for (const child of command.commands) offerCommand(surface, `${name} ${child.name()}`, child);
}

async function offerCommands(surface: Surface, root: string) {
  const { COMMANDS } = await import(join(root, 'cli/commands.ts'));
  const program = new Command('ppsf');
  for (const name of Object.keys(COMMANDS)) (await COMMANDS[name]()).register(program);
  offerCommand(surface, 'ppsf', program);
}

async function offerRoutes(surface: Surface, { url }: Running) {
  const { paths, components } = JSON.parse(await (await fetch(url('v1/openapi.json'))).text());
  for (const [name, schema] of Object.entries<JsonSchema>(components.schemas)) {
    offerSchema(surface, `out schema ${name}`, schema);
  }
  for (const [path, { get }] of Object.entries<{ get: Operation }>(paths)) {
    offer(surface, `in GET ${path}`, 'route');
    for (const { name, schema, required = false } of get.parameters ?? []) {
      offerSchema(surface, `in ${within(`GET ${path}`, name)}`, schema, required);
    }
    for (const [type, { schema }] of Object.entries(get.responses[200].content ?? {})) {
      offerSchema(surface, `out GET ${path} as ${type}`, schema);
    }
  }
}

/** The settings' names and types come with `ppsf/cdk`. These are their defaults. */
async function offerDefaults(surface: Surface, root: string) {
  const offerEach = (name: string, value: unknown) => {
    if (typeof value !== 'object') offer(surface, name, JSON.stringify(value));
    else for (const [field, part] of Object.entries(value ?? {})) offerEach(within(name, field), part);
  };
  offerEach('out default settings', (await import(join(root, 'shared/settings.ts'))).parseSettings({}));
}

/** A changed logical id would replace the table or a bucket with an empty one. */
function offerTemplate(surface: Surface, { dataDirectory }: Running) {
  const [path] = globSync(join(dataDirectory, 'cdk.out/*.template.json'));
  const { Outputs, Resources } = JSON.parse(readFileSync(path, 'utf8'));
  for (const name of Object.keys(Outputs)) offer(surface, `out stack output ${name}`, 'string');
  for (const [id, { Type }] of Object.entries<{ Type: string }>(Resources)) {
    if (/::(Table|Bucket)$/.test(Type)) offer(surface, `out logical id ${id}`, Type);
  }
}

/** `root` is the copy's folder, and `answers` what it said on the story's store and on its files. */
export async function surfaceOf(root: string, running: Running, answers: Answers) {
  const surface: Surface = {};
  offerExports(surface, root);
  await offerCommands(surface, root);
  await offerRoutes(surface, running);
  await offerDefaults(surface, root);
  offerTemplate(surface, running);
  for (const [question, answer] of Object.entries(answers)) {
    if (typeof answer === 'string') offerColumns(surface, `out ${question}`, answer);
    // The API's JSON is described by its schemas.
    else if (!question.startsWith('v1/')) offerSample(surface, `out ${question}`, answer);
  }
  return surface;
}
