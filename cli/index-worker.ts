// A thread of `ppsf index`. It answers each batch of days with their observations.
import { parentPort } from 'node:worker_threads';
import type { Day } from '../shared/publication/calendar.ts';
import type { History } from '../shared/publication/history.ts';
import type { MethodSettings } from '../shared/publication/method-settings.ts';
import { observeDays } from '../shared/publication/values.ts';

export interface Batch {
  history: History;
  days: Day[];
  settings: MethodSettings;
}

parentPort?.on('message', ({ history, days, settings }: Batch) => {
  parentPort?.postMessage(observeDays(history, days, settings));
});
