import { DROPS_PREFIX } from '../sales/drop-options.ts';
import { DamagedStoreError } from '../support/errors.ts';

/** Every item and object carries this. Raising it needs a reader for each older version: see docs/storage.md. */
export const FORMAT = 1;

export function checkFormat(format: unknown, what: string): void {
  if (format !== FORMAT) {
    throw new DamagedStoreError(
      `${what} has format ${String(format)}, and this version of ppsf reads format ${FORMAT}`,
    );
  }
}

/** The table's partitions. One that ends in `#` takes the id of an MSA or a composite. */
export const PARTITIONS = {
  series: 'series',
  drops: 'drop',
  openDrops: 'open',
  announcements: 'announce',
  summaries: 'summary',
  variables: 'variables',
  partners: 'partner',
  ledger: 'ledger#',
  values: 'value#',
  vintages: 'vintage#',
  attachments: 'attachment#',
  baskets: 'basket#',
  indicators: 'indicator#',
  closes: 'closes#',
} as const;

/** The bucket's key prefixes. A write under `drops` or `variables` starts a run. */
export const PREFIXES = {
  drops: DROPS_PREFIX,
  variables: 'variables/',
  archive: 'archive/',
  sales: 'sales/',
  manifests: 'manifests/',
  reports: 'reports/',
  bulletins: 'bulletins/',
} as const;

/** JSON has no NaN or infinity, and would store one as null without a word. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (key, member: unknown) => {
    if (typeof member === 'number' && !Number.isFinite(member)) throw new RangeError(`Cannot store ${key} = ${member}`);
    return member;
  });
}
