import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pMap from 'p-map';
import { formatCsv } from '../csv.ts';
import { groupBy } from '../group-by.ts';
import { type Announcement, listAnnouncements, removeAnnouncement } from '../store/announcements.ts';
import { uploadBulletin } from '../store/bulletins.ts';
import { FORMAT, toJson } from '../store/format.ts';
import { CONCURRENT, type Store } from '../store/store.ts';
import type { Table } from '../store/table.ts';
import { listRows } from '../store/values.ts';
import { INDEX_COLUMNS, indexCellsOf, type IndexRow, indexRowOf } from './index-row.ts';
import { shownIn } from './views.ts';

/** The timeout of a publication's run. After it, the run can make nothing more official. */
export const PUBLICATION_HOURS = 6;

export interface Publication {
  run: string;
  through: string;
  /** The MSAs that were left out in whole or in part, and why. */
  passedOver: { msa: string; reason: string }[];
  failed: string[];
}

export interface Bulletin {
  publishedAt: string;
  values: number;
  /** Keys in the bucket. */
  csv: string;
  json: string;
}

async function announcedRows(table: Table, series: string, announcements: Announcement[]): Promise<IndexRow[]> {
  const ends = announcements.flatMap(({ from, to }) => [from, to]).sort();
  return (await listRows(table, series, { from: ends[0], to: ends.at(-1) })).flatMap((row) => {
    const shown = announcements.some(({ run }) => run === row.official?.run) ? shownIn('default', row) : undefined;
    return shown ? indexRowOf(shown) : [];
  });
}

/**
 * Writes the values that a run made official, with any that an earlier run left unannounced, and calls `emit`.
 * A value may so be announced twice, but never not at all.
 */
export async function writeBulletin(
  { table, bucket }: Store,
  publication: Publication,
  emit: (bulletin: Bulletin) => Promise<void>,
): Promise<Bulletin> {
  const heading = { format: FORMAT, publishedAt: new Date().toISOString(), ...publication };
  const announcements = await listAnnouncements(table);
  const directory = await mkdtemp(join(tmpdir(), 'ppsf-bulletin-'));
  const [csvPath, jsonPath] = [join(directory, 'csv'), join(directory, 'json')];
  try {
    await appendFile(csvPath, formatCsv([INDEX_COLUMNS]));
    await appendFile(jsonPath, `${toJson(heading).slice(0, -1)},"data":[`);
    let values = 0;
    for (const [series, ofSeries] of groupBy(announcements, (announcement) => announcement.series)) {
      const rows = await announcedRows(table, series, ofSeries);
      await appendFile(csvPath, formatCsv(rows.map(indexCellsOf)));
      await appendFile(jsonPath, rows.map((row) => `${values++ > 0 ? ',' : ''}\n${toJson(row)}`).join(''));
    }
    await appendFile(jsonPath, '\n]}\n');

    const bulletin = {
      publishedAt: heading.publishedAt,
      values,
      csv: await uploadBulletin(bucket, heading, 'csv', csvPath),
      json: await uploadBulletin(bucket, heading, 'json', jsonPath),
    };
    await emit(bulletin);
    const hasEnded = ({ run, at }: Announcement): boolean =>
      run === publication.run || Date.parse(heading.publishedAt) - Date.parse(at) > PUBLICATION_HOURS * 3_600_000;
    await pMap(announcements.filter(hasEnded), (announcement) => removeAnnouncement(table, announcement), CONCURRENT);
    return bulletin;
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}
