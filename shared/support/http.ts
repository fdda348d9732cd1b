// What the API and the page share, as Lambdas behind API Gateway.
import * as z from 'zod';
import { hashOf } from './hash.ts';

/** A request's headers have the case in which they were sent. */
export const headersSchema = z.record(z.string(), z.string()).nullish();

interface Headed {
  headers?: z.infer<typeof headersSchema>;
}

export interface Reply {
  statusCode: number;
  headers: Record<string, string>;
  body: string;
}

export const NO_SNIFFING = { 'x-content-type-options': 'nosniff' };

/** `wanted` is in lower case. */
export const headerOf = ({ headers }: Headed, wanted: string): string | undefined =>
  Object.entries(headers ?? {}).find(([name]) => name.toLowerCase() === wanted)?.[1];

/** The tag is weak, because API Gateway may compress the body afterwards. */
export const etagOf = (content: string): string => `W/"${hashOf(content).slice(0, 32)}"`;

/** Whether the caller already has the answer with this tag. */
export function isCached(request: Headed, etag: string): boolean {
  const held = (headerOf(request, 'if-none-match') ?? '').split(',').map((one) => one.trim());
  return held.some((one) => one === '*' || one === etag || `W/${one}` === etag);
}
