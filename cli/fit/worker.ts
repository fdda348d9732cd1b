// A thread of `ppsf index`. It answers each batch of days with their observations.
import { parentPort } from 'node:worker_threads';
import { runJob, type Job } from './job.ts';

parentPort?.on('message', (batch: Job) => {
  parentPort?.postMessage(runJob(batch));
});
