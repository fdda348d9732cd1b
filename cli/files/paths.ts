import { readdir, stat } from 'node:fs/promises';
import { InputError, messageOf } from '../../shared/support/errors.ts';

/** What tells one file from another, by whatever path it is reached. */
export async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}

export async function namesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(cannot('read', folder, error)));
  return names.sort();
}

const REASONS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function cannot(verb: 'read' | 'write', path: string, cause: unknown): InputError {
  const reason = REASONS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
  return new InputError(`Cannot ${verb} ${path}: ${reason}`, { cause });
}

export async function checkFilesExist(paths: string[]): Promise<void> {
  for (const path of paths) {
    const found = await stat(path).catch(() => undefined);
    if (!found?.isFile()) throw new InputError(`${path} is not a file`);
  }
}
