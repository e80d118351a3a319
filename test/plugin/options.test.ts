import esbuild from "rankwise/esbuild";
import rollup from "rankwise/rollup";
import vite from "rankwise/vite";
import webpack from "rankwise/webpack";
import { expect, test } from "vitest";

test.each(Object.entries({ esbuild, rollup, vite, webpack }))("%s refuses bad options at once", (_, rankwise) => {
  for (const options of [null, "src", ["src"]]) expect(() => rankwise(options)).toThrow("options must be an object");
  expect(() => rankwise({ includes: "src" })).toThrow('no option "includes"; it has include, exclude, explain, native');
  for (const exclude of [1, "", [null]]) expect(() => rankwise({ exclude })).toThrow("exclude must be a glob");
  expect(() => rankwise({ explain: "yes" })).toThrow("explain must be true or false");
  expect(() => rankwise({ include: undefined, native: false })).not.toThrow();
});
