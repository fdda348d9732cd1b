import type { Drop } from '../store/drops.ts';

export type DropStatus = 'running' | 'failed' | 'retracted' | 'held' | 'used';

export function statusOf({ run, retractedAt, verdict, closedBy }: Drop): DropStatus {
  if (closedBy && !retractedAt) return 'failed';
  if (run !== 'done') return run;
  return retractedAt ? 'retracted' : verdict === 'held' ? 'held' : 'used';
}

/** Whether it waits for an operator to release or retract it. */
export const isHeld = ({ verdict, retractedAt }: Drop): boolean => verdict === 'held' && !retractedAt;

/** Whether any ledger may have it. */
export const mayCount = ({ verdict, overtaken }: Drop): boolean => verdict === 'admitted' || overtaken === true;
