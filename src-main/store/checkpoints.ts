/** The latest checkpoint of each run. Save one in the same transaction as the samples that lead up to it. */
import { z } from 'zod';
import type { Connection } from './connection';
import { pack, partsOf } from './packing';
import { blob, packed } from './schemas';

const partSchema = z.object({ bytes: blob });

export class Checkpoints {
  constructor(private readonly connection: Connection) {}

  save(runId: number, checkpoint: unknown): void {
    const bytes = pack(checkpoint);
    this.connection.transaction(() => {
      this.connection.run('DELETE FROM checkpointParts WHERE runId = ?', runId);
      for (const part of partsOf(bytes)) {
        this.connection.run('INSERT INTO checkpointParts VALUES (?, ?, ?)', runId, ...part);
      }
    });
  }

  load<T>(runId: number, schema: z.ZodType<T>): T | undefined {
    const sql = 'SELECT bytes FROM checkpointParts WHERE runId = ? ORDER BY position';
    const parts = this.connection.all(partSchema, sql, runId).map(({ bytes }) => bytes);
    return parts.length > 0 ? this.connection.validate(packed(schema), Buffer.concat(parts)) : undefined;
  }
}
