import { version } from '../package.json';

/** Recorded with every run: only the version that started a run can promise to resume it to the same result. */
export const VERSION: string = version;
