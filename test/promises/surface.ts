// What a release offers to programs, as a flat list of names with their types, and what would break it.

/**
 * A name that starts with `in` is given by the user's program, and one that starts with `out` is read by it. Its parts
 * are joined by ` > `. Its types are kinds such as `number`, literals as JSON, and `absent` where it may be left out.
 */
export type Surface = Record<string, string[]>;

export const ABSENT = 'absent';
export const within = (parent: string, name: string | number) => `${parent} > ${name}`;

export function offer(surface: Surface, name: string, ...types: string[]) {
  surface[name] = [...new Set([...(surface[name] ?? []), ...types])].sort();
}

const kindOf = (type: string) => (/^["\d-]|^(true|false)$/.test(type) ? typeof JSON.parse(type) : type);

/** A program that passed a value of this type still can. */
const takes = (types: string[], type: string) => types.includes(type) || types.includes(kindOf(type));

/** A new member of a list of literals is an addition. A new kind of value is a change of type. */
const stillGives = (released: string[], today: string[]) =>
  today.every((type) => released.map(kindOf).includes(kindOf(type))) &&
  released.every((type) => kindOf(type) === type || today.includes(type));

/** Each way in which a program that was written against `released` would fail today. */
export function breaksOf(released: Surface, today: Surface) {
  const changed = Object.entries(released).flatMap(([name, was]) => {
    const is = today[name] as string[] | undefined;
    if (!is) return `${name} is gone`;
    const holds = name.startsWith('in') ? was.every((type) => takes(is, type)) : stillGives(was, is);
    return holds ? [] : `${name} was ${was.join(' | ')}, and is ${is.join(' | ')}`;
  });
  const demanded = Object.entries(today).flatMap(([name, types]) => {
    const isNewInput = name.startsWith('in') && !(name in released) && name.replace(/ > [^>]*$/, '') in released;
    return isNewInput && !types.includes(ABSENT) ? `${name} is new, and required` : [];
  });
  return [...changed, ...demanded];
}

/** Offers the fields that a sample of JSON has. */
export function offerSample(surface: Surface, name: string, sample: unknown) {
  offer(surface, name, sample === null ? 'null' : Array.isArray(sample) ? 'array' : typeof sample);
  if (Array.isArray(sample)) for (const item of sample) offerSample(surface, within(name, '[]'), item);
  else if (typeof sample === 'object') {
    for (const [field, value] of Object.entries(sample ?? {})) offerSample(surface, within(name, field), value);
  }
}

/** Offers each column at its place, since readers may go by position. */
export function offerColumns(surface: Surface, name: string, csv: string) {
  for (const [place, column] of csv.split('\n')[0].split(',').entries()) {
    offer(surface, within(name, `column ${place + 1}`), JSON.stringify(column));
  }
}

export interface JsonSchema {
  $ref?: string;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: string[];
}

/** Offers all that a JSON schema allows. A schema with a name of its own is offered once, under that name. */
export function offerSchema(surface: Surface, name: string, schema: JsonSchema, isRequired = true) {
  const literals = schema.enum ?? ('const' in schema ? [schema.const] : undefined);
  const kinds = [schema.type ?? []].flat().map((type) => (type === 'integer' ? 'number' : type));
  offer(surface, name, ...(literals?.map((one) => JSON.stringify(one)) ?? kinds), ...(isRequired ? [] : [ABSENT]));
  if (schema.$ref) offer(surface, name, schema.$ref);
  for (const choice of schema.anyOf ?? schema.oneOf ?? []) offerSchema(surface, name, choice);
  if (schema.items) offerSchema(surface, within(name, '[]'), schema.items);
  for (const [field, part] of Object.entries(schema.properties ?? {})) {
    offerSchema(surface, within(name, field), part, schema.required?.includes(field) ?? false);
  }
}
