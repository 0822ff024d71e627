/** The examples on offer. */
export const EXAMPLE_KINDS = ['single', 'partitioned', 'dated'] as const;
export type ExampleKind = (typeof EXAMPLE_KINDS)[number];
