import { defineConfig } from "vitest/config";

/** These mostly wait for other programs, so the quick run leaves them to the full one. */
const SLOW = [
  "docs/examples",
  "generator/survival",
  "named/types",
  "testing/vitest",
  "types/declarations",
  "compiler/operators",
];

// Tests import "rankwise" as users do, which gives the build in dist/. CONTRIBUTING.md lists the modes.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "external" ? "test/external/*.test.ts" : "test/!(external)/*.test.ts"],
    exclude: mode === "test" && !process.env.KERNEL_NATIVE ? SLOW.map((it) => `test/${it}.test.ts`) : [],
    globalSetup: mode === "external" ? ["test/support/pack.ts"] : [],
    env: { RANKWISE_TESTS: mode },
    maxWorkers: 2,
    // In the quick run, a worker keeps its modules from file to file, so it loads and warms the generator once.
    isolate: mode !== "test",
    testTimeout: mode === "test" ? 180_000 : 480_000,
    hookTimeout: 180_000,
    server: { deps: { external: [/\/dist\//] } },
  },
}));
