import { closeSync, openSync, writeFileSync } from 'node:fs';
import { type Cell, formatCsv } from '../support/csv.ts';
import type { Rejection } from './reading.ts';

const HEADINGS = ['line', 'reason', 'message'];
/** Small, so that the cells, and the chunks of the file that they hold on to, die young. */
const BATCH_CHARACTERS = 16_000;

export interface RejectionReport {
  add: (rejection: Rejection) => void;
  /** Writes what is left. Calling it again does nothing. */
  close: () => void;
}

/**
 * A CSV of rejected rows: the line, the reason, the message, and then the row's own cells.
 * It writes synchronously, so the reader cannot run ahead of the disk and memory stays bounded.
 */
export function openRejectionReport(path: string): RejectionReport {
  const file = openSync(path, 'w');
  let batch: Cell[][] = [];
  let [characters, started, closed] = [0, false, false];

  function flush(): void {
    writeFileSync(file, formatCsv(batch));
    [batch, characters] = [[], 0];
  }

  return {
    add({ line, reason, message, header, cells }) {
      if (!started) batch.push([...HEADINGS, ...header]);
      started = true;
      batch.push([line, reason, message, ...cells]);
      characters += cells.reduce((sum, cell) => sum + cell.length + 1, message.length);
      if (characters > BATCH_CHARACTERS) flush();
    },
    close() {
      if (closed) return;
      closed = true;
      try {
        if (!started) batch.push(HEADINGS);
        flush();
      } finally {
        closeSync(file);
      }
    },
  };
}
