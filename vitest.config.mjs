import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@test': fileURLToPath(new URL('test/support', import.meta.url)) } },
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    // A guard against hangs on a loaded machine. No test asserts on wall time.
    testTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
  },
});
