import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const directory = resolve(import.meta.dirname, '..', process.env.PPSF_REFERENCE_DIR ?? '../shared');

/** Whether the real data and the independent checker are at hand. Tests that need them use `describe.runIf`. */
export const hasReference = existsSync(join(directory, 'data'));

export const referencePath = (...parts: string[]) => join(directory, ...parts);

/** Vitest calls this once, before any test. */
export function setup() {
  if (!hasReference) {
    console.warn(
      `Skipping the tests on real data: ${directory} has no data folder. Set PPSF_REFERENCE_DIR to run them.`,
    );
  }
}
