import type { Queue } from 'aws-cdk-lib/aws-sqs';
import type { Settings } from '../shared/settings.ts';
import type { Storage } from './storage.ts';

/** What every part of the stack is built on. */
export interface Foundation {
  storage: Storage;
  settings: Settings;
  /** Keeps the events that could not start their run. */
  undelivered: Queue;
}
