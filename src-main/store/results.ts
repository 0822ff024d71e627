/**
 * What has been worked out from a run's samples: its summary, and anything else under a key of the caller's, such as
 * `tree:mcc`. All of it can be worked out again, and is dropped when the run gets more samples.
 */
import { z } from 'zod';
import type { RunSummary } from '../../src-shared/contracts/summary';
import type { Connection } from './connection';
import { pack } from './packing';
import { packed, summarySchema } from './schemas';

export class Results {
  constructor(private readonly connection: Connection) {}

  /** The value may be any plain data, typed arrays and NaN included. */
  put(runId: number, key: string, value: unknown): void {
    this.connection.run('INSERT OR REPLACE INTO results VALUES (?, ?, ?)', runId, key, pack(value));
  }

  get<T>(runId: number, key: string, schema: z.ZodType<T>): T | undefined {
    const sql = 'SELECT value FROM results WHERE runId = ? AND key = ?';
    return this.connection.get(z.object({ value: packed(schema) }), sql, runId, key)?.value;
  }

  putSummary(runId: number, summary: RunSummary): void {
    this.put(runId, 'summary', summary);
  }

  summary(runId: number): RunSummary | undefined {
    return this.get(runId, 'summary', summarySchema);
  }

  clear(runId: number): void {
    this.connection.run('DELETE FROM results WHERE runId = ?', runId);
  }
}
