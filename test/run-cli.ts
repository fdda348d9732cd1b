import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

export const BIN = join(import.meta.dirname, '../dist/cli/bin.js');

/** Runs the built `ppsf` command to its end. */
export const ppsf = (...args: string[]) => runCommand(BIN, args);

export async function runCommand(bin: string, args: string[]) {
  const child = spawn(process.execPath, [bin, ...args], { stdio: ['ignore', 'pipe', 'pipe'], env: process.env });
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  const [stdout, stderr, code] = await Promise.all([text(child.stdout), text(child.stderr), exited]);
  return { stdout, stderr, code };
}

/** A new folder. Call `remove` when done with it. */
export function scratch() {
  const directory = mkdtempSync(join(tmpdir(), 'ppsf-test-'));
  return {
    directory,
    path: (name: string) => join(directory, name),
    write(name: string, content: string | Uint8Array) {
      writeFileSync(join(directory, name), content);
      return join(directory, name);
    },
    remove: () => rmSync(directory, { recursive: true, force: true }),
  };
}
