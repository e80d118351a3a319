import { createRequire } from "node:module";
import bun from "rankwise/bun";
import esbuild from "rankwise/esbuild";
import next from "rankwise/next";
import rolldown from "rankwise/rolldown";
import rollup from "rankwise/rollup";
import rspack from "rankwise/rspack";
import vite from "rankwise/vite";
import webpack from "rankwise/webpack";
import { expect, test } from "vitest";

const ENTRIES = { bun, esbuild, rolldown, rollup, rspack, vite, webpack, next: (options) => next({}, options) };

test.each(Object.keys(ENTRIES))("require gives the function of rankwise/%s", (name) => {
  const entry = createRequire(import.meta.url)(`rankwise/${name}`);
  expect(entry).toBeTypeOf("function");
  expect(entry.default).toBe(entry);
});

test("the wrapper for Next.js keeps a config's own hooks, also behind a function", async () => {
  const calls = [];
  const own = {
    basePath: "/a",
    webpack: (config) => ({ ...config, isOwn: true }),
    turbopack: { rules: { "*.svg": ["svg"] } },
  };
  const config = await next(async (phase) => (calls.push(phase), own))("build");
  expect(calls).toEqual(["build"]);
  expect(config).toMatchObject({ basePath: "/a", turbopack: { rules: { "*.svg": ["svg"] } } });
  expect(config.webpack({ plugins: [] })).toMatchObject({ isOwn: true, plugins: [{ apply: expect.any(Function) }] });
  expect(() => next("next.config.js")).toThrow("must be an object");
});

test.each(Object.entries(ENTRIES))("%s refuses bad options at once", (_, rankwise) => {
  for (const options of [null, "src", ["src"]]) expect(() => rankwise(options)).toThrow("options must be an object");
  expect(() => rankwise({ includes: "src" })).toThrow('no option "includes"; it has include, exclude, explain, native');
  for (const exclude of [1, "", [null]]) expect(() => rankwise({ exclude })).toThrow("exclude must be a glob");
  expect(() => rankwise({ explain: "yes" })).toThrow("explain must be true or false");
  expect(() => rankwise({ include: undefined, native: false })).not.toThrow();
});
