// A schema in words.
import { type Child, html } from '../dom.ts';
import { table } from '../parts.ts';
import type { Schema } from './document.ts';

/** Descriptions are Markdown, of which these use only `code`. */
export const inline = (text = ''): Child => text.split('`').map((part, at) => (at % 2 ? html('code', {}, part) : part));

/** Paragraphs, and lists whose items start with a hyphen. */
export const prose = (text = ''): Child =>
  text.split(/\n{2,}/).map((block) => {
    const [lead, ...items] = block.split(/^- /m);
    const list = items.map((item) => html('li', {}, inline(item)));
    return [lead && html('p', {}, inline(lead)), list.length > 0 && html('ul', {}, list)];
  });

const between = (word: string, parts: Child[]): Child => parts.map((part, at) => [at > 0 && word, part]);
const literal = (value: unknown): Child => html('code', {}, typeof value === 'string' ? value : JSON.stringify(value));
const alternativesOf = (schema: Schema): Schema[] | undefined => schema.anyOf ?? schema.oneOf;

function boundsOf({ minimum = -Infinity, maximum = Infinity }: Schema): string {
  const [hasLeast, hasMost] = [minimum > Number.MIN_SAFE_INTEGER, maximum < Number.MAX_SAFE_INTEGER];
  if (hasLeast) return hasMost ? `, ${minimum} to ${maximum}` : `, ${minimum} or more`;
  return hasMost ? `, up to ${maximum}` : '';
}

export function typeOf(schema: Schema = {}): Child {
  const name = schema.$ref?.split('/').at(-1);
  if (name) return html('a', { href: `#${name}` }, name);
  const alternatives = alternativesOf(schema);
  if (alternatives) return between(' or ', alternatives.map(typeOf));
  if (schema.allOf) return between(' and ', schema.allOf.map(typeOf));
  if (schema.enum) return between(', ', schema.enum.map(literal));
  if ('const' in schema) return literal(schema.const);
  if (schema.items) return ['list of ', typeOf(schema.items)];
  if (typeof schema.additionalProperties === 'object' && !schema.properties) {
    return ['map of names to ', typeOf(schema.additionalProperties)];
  }
  return (schema.format ?? [schema.type ?? 'any'].flat().join(' or ')) + boundsOf(schema);
}

export const defaultOf = (schema: Schema = {}): Child => 'default' in schema && [' Default: ', literal(schema.default)];

/** A row for each field, and for each field of the objects within it that have no name of their own. */
function fieldRows(schema: Schema, path: string): Child[][] {
  if (schema.items) return fieldRows(schema.items, `${path}[]`);
  const parts = alternativesOf(schema) ?? schema.allOf;
  if (parts) return parts.flatMap((part) => fieldRows(part, path));
  return Object.entries(schema.properties ?? {}).flatMap(([name, field]) => {
    const full = path ? `${path}.${name}` : name;
    const optional = !schema.required?.includes(name) && html('small', {}, ' optional');
    return [[[html('code', {}, full), optional], typeOf(field), inline(field.description)], ...fieldRows(field, full)];
  });
}

export function fieldsOf(schema: Schema = {}): Child {
  const rows = fieldRows(schema, '');
  return rows.length > 0 && table(['Field', 'Type', 'Meaning'], rows);
}
