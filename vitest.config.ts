import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/setup.ts'],
    globalSetup: ['test/reference.ts', 'test/chromium.ts'],
    // Node runs the TypeScript itself. Vite's module runner turns each import into a getter, which slows the maths.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    // Files share a process, so the CDK and the AWS clients are loaded and compiled once.
    isolate: false,
    execArgv: ['--max-semi-space-size=8'],
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
