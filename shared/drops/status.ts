import type { Drop } from '../store/drops.ts';

export type DropStatus = 'running' | 'failed' | 'unfinished' | 'retracted' | 'held' | 'used';

/** A drop is `failed` only when none of its sales counts. If some may, a failed run leaves it `unfinished`. */
export function statusOf(drop: Drop): DropStatus {
  const { run, retractedAt, verdict, closedBy } = drop;
  if (closedBy && !retractedAt) return 'failed';
  if (run !== 'done') return run === 'failed' && mayCount(drop) ? 'unfinished' : run;
  return retractedAt ? 'retracted' : verdict === 'held' ? 'held' : 'used';
}

/** Whether it waits for an operator to release or retract it. */
export const isHeld = ({ verdict, retractedAt }: Drop): boolean => verdict === 'held' && !retractedAt;

/** Whether any ledger may have it. */
export const mayCount = ({ verdict, overtaken }: Drop): boolean => verdict === 'admitted' || overtaken === true;
