import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // These need socat, QEMU or gcc's sanitizers.
    exclude: process.platform === 'linux' ? [] : ['**/*.linux.test.ts'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
