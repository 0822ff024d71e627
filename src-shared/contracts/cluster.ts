/** What the jobs of an analysis on a Slurm cluster ask for. */
import { z } from 'zod';

export const clusterRequestSchema = z.strictObject({
  hours: z.number().int().min(1).max(8760).describe('The time limit of each job; one that reaches it is requeued'),
  cpus: z.number().int().min(1).max(256).describe('The most cores that one job asks for; a chain needs only one'),
});
export type ClusterRequest = z.infer<typeof clusterRequestSchema>;

export const USUAL_CLUSTER_REQUEST: ClusterRequest = { hours: 24, cpus: 4 };
