import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Vitest would leave a core idle, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          name: 'shared',
          include: ['test/shared/**/*.test.{js,ts}'],
          setupFiles: 'test/support/kernels.js',
          // Each file would otherwise load and compile the samplers anew.
          isolate: false,
        },
      },
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.{js,ts}'],
          exclude: ['test/shared/**', 'test/desktop/**', 'test/slurm/**'],
          globalSetup: 'test/setup.js',
          setupFiles: 'test/support/kernels.js',
        },
      },
      {
        extends: true,
        test: { name: 'slurm', include: process.env.COPPICE_TEST_SLURM ? ['test/slurm/*.test.js'] : [] },
      },
      {
        extends: true,
        test: {
          name: 'desktop',
          include: ['test/desktop/**/*.test.js'],
          globalSetup: 'test/desktop/setup.js',
          // Each app starts a worker per core, and windows would take the keyboard from each other.
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});
