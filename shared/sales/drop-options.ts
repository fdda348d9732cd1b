import * as z from 'zod';
import { InputError } from '../support/errors.ts';
import { type ReadOptions, readOptionsSchema } from './read-options.ts';

/** A file whose key starts with this is a drop. */
export const DROPS_PREFIX = 'drops/';

/** The source of a drop that no profile claims. */
const DEFAULT_SOURCE = 'default';

const sourceNameSchema = z
  .string()
  .regex(/^[a-z0-9][a-z0-9-]{0,62}$/, 'Expected lower-case letters, digits and hyphens');

const sourceOptionsSchema = readOptionsSchema.extend({
  /** Supersede what this source's earlier drops said about the dates that the file spans. */
  replace: z.boolean().optional(),
});

const profileSchema = sourceOptionsSchema.extend({
  /** Files under this key prefix take the profile. `drops/NAME/` by default. */
  prefix: z.string().startsWith(DROPS_PREFIX).optional(),
});

type Profiles = Record<string, z.infer<typeof profileSchema>>;

const prefixesOf = (profiles: Profiles): { name: string; prefix: string }[] =>
  Object.entries(profiles).map(([name, { prefix = `${DROPS_PREFIX}${name}/` }]) => ({ name, prefix }));

/** How to take each sender's files. */
export const sourcesSchema = z
  .record(sourceNameSchema, profileSchema)
  .refine(
    (profiles) => new Set(prefixesOf(profiles).map(({ prefix }) => prefix)).size === Object.keys(profiles).length,
    'Two sources have the same prefix',
  );

/** What `ppsf drop` sends with a file. */
const dropOptionsSchema = sourceOptionsSchema.extend({ source: sourceNameSchema.optional() });

export type DropOptions = z.infer<typeof dropOptionsSchema>;

export interface ResolvedOptions {
  source: string;
  replace: boolean;
  read: ReadOptions;
}

/** A file's own options over those of its profile: the one that it names, or else the longest prefix of its key. */
export function resolveOptions(profiles: Profiles, key: string, sent: unknown): ResolvedOptions {
  const parsed = dropOptionsSchema.safeParse(sent);
  if (!parsed.success) throw new InputError(`${key} came with bad options:\n${z.prettifyError(parsed.error)}`);
  const byPrefix = prefixesOf(profiles)
    .filter(({ prefix }) => key.startsWith(prefix))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  const { source = byPrefix.at(0)?.name ?? DEFAULT_SOURCE, ...own } = parsed.data;
  const isKnown = Object.hasOwn(profiles, source);
  if (!isKnown && source !== DEFAULT_SOURCE) {
    const known = [DEFAULT_SOURCE, ...Object.keys(profiles)].join(', ');
    throw new InputError(`The settings have no source named ${source}. There are: ${known}.`);
  }
  const { prefix, ...profile } = isKnown ? profiles[source] : {};
  const { replace = false, ...read } = { ...profile, ...own };
  return {
    source,
    replace,
    read: { ...read, columns: { ...profile.columns, ...own.columns }, keep: { ...profile.keep, ...own.keep } },
  };
}
