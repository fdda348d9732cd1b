// Reads simulated files, each in a process of its own so that its peak memory is its own. Times are CPU time.
// With --large it also reads a file at the limit on rows.
import { execFileSync } from 'node:child_process';
import { appendFileSync, statSync } from 'node:fs';
import { dateOf, dayOf } from '../../shared/publication/calendar.ts';
import { LIMITS } from '../../shared/sales/limits.ts';
import { seededRandom } from '../../shared/sales/random.ts';
import { readSalesFile } from '../../shared/sales/read.ts';
import { openRejectionReport } from '../../shared/sales/rejection-report.ts';
import { scratch } from '../run-cli.ts';
import { workbookOf } from '../shared/sales/workbooks.ts';
import { target } from './target.ts';

type Row = (string | number)[];

const HEADER = ['PARCEL ID', 'ADDRESS', 'ZIP CODE', 'CLASS', 'LAND SQ FT', 'LIVING AREA', 'SALE PRICE', 'SALE DATE'];
const BATCH = 10_000;
const DATES = Array.from({ length: 9000 }, (_, at) => dateOf(dayOf('2000-01-01') + at));

/** As a county writes them: long ids, dollar signs and US dates. One row in ten is a transfer for $0. */
function simulatedRows(from: number, count: number): Row[] {
  const random = seededRandom(from);
  const below = (limit: number) => Math.floor(random() * limit);
  return Array.from({ length: count }, (_, at) => {
    const [year, month, day] = DATES[below(DATES.length)].split('-');
    const price = at % 10 === 0 ? '$-' : `$${100 + below(900)},${100 + below(900)}`;
    const home = [`17-04-${String(from + at).padStart(9, '0')}`, `${below(9000)} EXAMPLE STREET`, 60000 + below(200)];
    return [...home, 'ONE FAMILY DWELLING', 2000 + below(9000), 600 + below(3000), price, `${month}/${day}/${year}`];
  });
}

const csvLine = (row: Row) => row.map((cell) => (String(cell).includes(',') ? `"${cell}"` : cell)).join();
const jsonLine = (row: Row) => JSON.stringify(Object.fromEntries(HEADER.map((name, at) => [name, row[at]])));

/** Reads as the ingest Lambda does, with the report of rejected rows. */
async function readOnce(path: string) {
  const before = process.cpuUsage();
  const report = openRejectionReport(`${path}.rejected`);
  const { rows, accepted } = await readSalesFile(path, { msa: 'simulated' }, { onRejection: report.add });
  report.close();
  const { user, system } = process.cpuUsage(before);
  return { rows, accepted, seconds: (user + system) / 1e6, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 };
}

function measure(form: 'CSV' | 'JSON Lines' | 'xlsx', rows: number) {
  const folder = scratch();
  try {
    const path = folder.write('sales', form === 'CSV' ? `${csvLine(HEADER)}\n` : '');
    if (form === 'xlsx') appendFileSync(path, workbookOf({ Sales: [HEADER, ...simulatedRows(0, rows)] }));
    for (let from = 0; form !== 'xlsx' && from < rows; from += BATCH) {
      appendFileSync(
        path,
        `${simulatedRows(from, BATCH)
          .map(form === 'CSV' ? csvLine : jsonLine)
          .join('\n')}\n`,
      );
    }
    const output = execFileSync(process.execPath, [import.meta.filename, '--read', path], { encoding: 'utf8' });
    const result: Awaited<ReturnType<typeof readOnce>> = JSON.parse(output);
    if (result.rows !== rows || result.accepted !== 0.9 * rows) throw new Error(`Misread ${rows} rows: ${output}`);
    const size = (statSync(path).size / 1e6).toFixed(0);
    console.log(
      `${form}, ${rows} rows, ${size} MB: ${result.seconds.toFixed(1)} s, peak ${result.megabytes.toFixed(0)} MB`,
    );
    return result;
  } finally {
    folder.remove();
  }
}

if (process.argv[2] === '--read') {
  console.log(JSON.stringify(await readOnce(process.argv[3])));
} else {
  const [small, million] = [measure('CSV', 100_000), measure('CSV', 1_000_000)];
  measure('JSON Lines', 100_000);
  measure('xlsx', 100_000);
  target('CPU time for a million rows', million.seconds, { atMost: 15 }, ' s');
  target('peak memory for a million rows', million.megabytes, { atMost: 500 }, ' MB');
  target('time for ten times the rows', million.seconds / small.seconds, { atMost: 11 }, 'x');
  if (process.argv[2] === '--large') measure('CSV', LIMITS.rows);
}
