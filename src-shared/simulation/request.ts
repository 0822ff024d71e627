/** What to simulate, declared once for the window and the command line. */
import { z } from 'zod';

export const simulationRequestSchema = z.strictObject({
  taxa: z.number().int().min(3).max(10_000).default(12).describe('The number of taxa'),
  sites: z.number().int().min(1).max(5_000_000).default(1000).describe('The number of sites, characters or traits'),
  treePrior: z
    .string()
    .default('coalescent:10')
    .describe('The prior that the tree is drawn from, with its value, such as yule:10 or exponential:10'),
  model: z
    .string()
    .default('K2P{2}')
    .describe('The model, with every value in braces, such as HKY{4}+G4{0.5}, LG, Mk+ASC or BM{1}'),
  frequencies: z
    .boolean()
    .default(false)
    .describe('With BM, give gene frequencies: sin² of the Brownian values, which the arcsine transform undoes'),
  seed: z
    .number()
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(1)
    .describe('The same request and seed give the same data'),
});

export type SimulationRequest = z.input<typeof simulationRequestSchema>;
