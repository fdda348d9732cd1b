// The parts of OpenAPI 3.1 that the reference shows.

export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

export interface Parameter {
  $ref?: string;
  name: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
}

export interface Answer {
  $ref?: string;
  description?: string;
  content?: Record<string, { schema?: Schema } | undefined>;
}

export interface Operation {
  summary?: string;
  description?: string;
  parameters?: Parameter[];
  responses?: Record<string, Answer>;
  security?: unknown[];
}

export interface OpenApi {
  info: { title: string; version: string; description?: string };
  paths: Record<string, { get?: Operation }>;
  components?: { schemas?: Record<string, Schema> };
}

/** What `item` refers to, or `item` itself. */
export function resolved<Item extends { $ref?: string }>(document: OpenApi, item: Item): Item {
  const steps = item.$ref?.split('/').slice(1);
  return steps ? (steps.reduce<unknown>((at, step) => (at as Record<string, unknown>)[step], document) as Item) : item;
}
