// Checks answers against the OpenAPI document that the stack serves, with a validator that is not the one it came from.
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { expect } from 'vitest';
import type { TestStack } from './local-stack.ts';

/** The document allows for fields to come. Here a field that it does not name is an error. */
const closed = (_: string, value: { type?: string; properties?: object } | null) =>
  value?.type === 'object' && value.properties ? { additionalProperties: false, ...value } : value;

export async function documentedApi(stack: TestStack) {
  const document = JSON.parse(await (await fetch(stack.url('v1/openapi.json'))).text(), closed);
  const ajv = formats.default(new Ajv2020({ strict: false })).addSchema(document, 'api');
  const routeOf = (path: string) =>
    Object.keys(document.paths).find((route) =>
      new RegExp(`^${route.replace(/\{\w+\}/g, '[^/]+')}$`).test(new URL(stack.url(path)).pathname),
    )!;

  /** Fails unless the document names the answer's status and type, and its body fits. */
  async function get(path: string, headers: Record<string, string> = {}) {
    const response = await stack.get(path, headers);
    const { status } = response;
    const [type] = response.headers.get('content-type')!.split(';');
    const text = await response.text();
    const body = type === 'text/csv' ? text : JSON.parse(text);
    const steps = ['paths', routeOf(path), 'get', 'responses', String(status), 'content', type, 'schema'];
    const validate = ajv.getSchema(
      `api#/${steps.map((step) => encodeURIComponent(step.replaceAll('/', '~1'))).join('/')}`,
    );
    expect(validate, `${path} gave ${status} ${type}: ${text.slice(0, 300)}`).toBeDefined();
    expect(validate!(body) ? null : validate!.errors, path).toBeNull();
    return { status, body, headers: response.headers };
  }
  return { document, routeOf, get };
}
