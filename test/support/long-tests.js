/** Long statistical runs are left to `npm test -- --long`. */
import { test } from 'vitest';

/** Vitest's `test`, `each` included, but skipped unless long tests were asked for. */
export const longTest = test.runIf(process.env.COPPICE_LONG_TESTS === '1');
