import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const root = dirname(createRequire(import.meta.url).resolve('ppsf/package.json'));

/** A path inside the package, whether this code runs from its source or from dist/. */
export const packagePath = (...parts: string[]): string => join(root, ...parts);

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}
