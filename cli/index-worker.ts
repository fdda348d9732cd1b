// A thread of `ppsf index`. It answers each batch of days with their observations.
import { parentPort } from 'node:worker_threads';
import { type Job, runJob } from './index-job.ts';

parentPort?.on('message', (batch: Job) => {
  parentPort?.postMessage(runJob(batch));
});
