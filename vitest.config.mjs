import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['__tests__/**/*.test.js'],
    testTimeout: 120_000,
    // The tests run the build as users get it, so Node loads it and not Vite.
    server: { deps: { external: [/\/dist\//] } },
  },
});
