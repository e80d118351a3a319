import { defineConfig } from "vitest/config";

// Tests import "rankwise" as users do, which gives the build in dist/.
export default defineConfig(({ mode }) => ({
  test: {
    // test/external/ needs Chromium, and Python with NumPy and zarr. `npm run test:external` runs it.
    include: [mode === "external" ? "test/external/*.test.ts" : "test/!(external)/*.test.ts"],
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    server: { deps: { external: [/\/dist\//] } },
  },
}));
