// Shares the fits among the cores. No fit depends on another, so the sharing changes no figure.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { History } from '../../shared/method/history.ts';
import { startProgress } from '../print/progress.ts';
import { runJob, type Job, type Printed } from './job.ts';

const WORKER = new URL(`./worker${extname(import.meta.url)}`, import.meta.url);
/** About a tenth of a second's work. */
const DAYS_IN_BATCH = 20;
/** A thread costs some 15 MB, and as much time to start and warm as 40 fits. */
const LEAST_DAYS_FOR_THREAD = 150;
/** The fit's garbage is small and short-lived, so a larger nursery would only hold memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 4 };

/** Moves the sales to shared memory, so that posting the history to a thread does not copy them. */
function shared(history: History): History {
  const share = (values: Float64Array): Float64Array => {
    const copy = new Float64Array(new SharedArrayBuffer(values.byteLength));
    copy.set(values);
    return copy;
  };
  const { logs, sums, starts } = history.sales;
  const zones = new Int32Array(new SharedArrayBuffer(history.homes.zones.byteLength));
  zones.set(history.homes.zones);
  const homes = { ...history.homes, logs: share(history.homes.logs), sizes: share(history.homes.sizes), zones };
  return { ...history, sales: { logs: share(logs), sums: share(sums), starts }, homes };
}

function* inBatches(jobs: readonly Job[]): Generator<Job, undefined> {
  for (const { days, ...job } of jobs) {
    const history = shared(job.history);
    for (let first = 0; first < days.length; first += DAYS_IN_BATCH) {
      yield { ...job, history, days: days.slice(first, first + DAYS_IN_BATCH) };
    }
  }
}

const countDaysIn = (jobs: readonly Job[]): number => jobs.reduce((sum, { days }) => sum + days.length, 0);

/** The observations of all the jobs' days, in no set order. */
export async function observeOnThreads(
  jobs: readonly Job[],
  onProgress: (days: number) => void,
  cores = availableParallelism(),
): Promise<Printed[]> {
  const batches = inBatches(jobs);
  const observations: Printed[] = [];
  const collect = (found: Printed[]): void => {
    observations.push(...found);
    onProgress(found.length);
  };

  const threads = Math.min(cores, Math.floor(countDaysIn(jobs) / LEAST_DAYS_FOR_THREAD));
  if (threads <= 1) {
    for (const batch of batches) collect(runJob(batch));
    return observations;
  }

  const workers = Array.from({ length: threads }, () => new Worker(WORKER, { resourceLimits: RESOURCE_LIMITS }));
  const feed = async (worker: Worker): Promise<void> => {
    for (const batch of batches) {
      worker.postMessage(batch);
      const [found] = (await once(worker, 'message')) as [Printed[]];
      collect(found);
    }
  };
  try {
    await Promise.all(workers.map(feed));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return observations;
}

/** The same, with a progress bar on a terminal. */
export function observeWithProgress(jobs: readonly Job[]): Promise<Printed[]> {
  const progress = startProgress(countDaysIn(jobs), 'days');
  return observeOnThreads(jobs, progress.advance).finally(progress.end);
}
