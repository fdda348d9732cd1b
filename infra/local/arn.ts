import { LOCAL_ACCOUNT, LOCAL_REGION } from './environment.ts';

export const localArn = (service: string, resource: string): string =>
  `arn:aws:${service}:${LOCAL_REGION}:${LOCAL_ACCOUNT}:${resource}`;

/** The stack's patterns have one wildcard at most, at their end. */
export function covers(patterns: string | string[], text: string): boolean {
  return [patterns]
    .flat()
    .some((pattern) => (pattern.endsWith('*') ? text.startsWith(pattern.slice(0, -1)) : text === pattern));
}
