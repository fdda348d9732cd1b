import type { Drop } from '../store/drops.ts';

export type DropStatus = 'running' | 'failed' | 'retracted' | 'held' | 'used';

export function statusOf({ run, retractedAt, verdict }: Drop): DropStatus {
  if (run !== 'done') return run;
  return retractedAt ? 'retracted' : verdict === 'held' ? 'held' : 'used';
}

/** Whether it waits for an operator to release or retract it. */
export const isHeld = ({ verdict, retractedAt }: Drop): boolean => verdict === 'held' && !retractedAt;
