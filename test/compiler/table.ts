import { afterAll, expect, test } from "vitest";
import { compare, createSuite, isWebAssembly, moduleOf } from "./harness.ts";
import { built } from "./native.ts";

/** Opens two loops over the elements of `a`. */
export const EACH = "for (let i = 0; i < h; i++)\nfor (let j = 0; j < w; j++)";

/** What a row of a table may expect, beyond doing what its source does. */
export const EXPECTATIONS = {
  webassembly({ arena, forbidden, throws }, { report }) {
    expect(throws).toBeUndefined();
    expect(arena.some(isWebAssembly), `${arena.join()}\n${report}`).toBe(true);
    expect(forbidden, report).toEqual(["javascript"]);
  },
  compiled({ forbidden, throws }, { report }) {
    expect(throws).toBeUndefined();
    expect(forbidden, report).toEqual(["javascript"]);
  },
  throws({ forbidden, throws }, { report }) {
    expect(throws).toBeDefined();
    expect(forbidden, report).toEqual(["javascript"]);
  },
  /** It has a region, whichever version of that runs. */
  guarded: ({ forbidden }, { report }) => expect(forbidden, report).not.toEqual([]),
  untouched: (_, { output }) => expect(output).toBeUndefined(),
  /** It may be left as written, but not by a fault. */
  either: (_, { warnings }) => expect(warnings).toEqual([]),
};

/** Makes a test of each row of `{ expectation: { name: text } }`. `moduleOf` says what a text is. */
export function testTable(table, files = {}) {
  const rows = Object.entries(table).flatMap(([kind, texts]) => Object.entries(texts).map((row) => [...row, kind]));
  const suite = createSuite(Object.fromEntries(rows.map(([name, text]) => [name, moduleOf(text)])), files);
  afterAll(suite.remove);
  test.each(rows)("%s", async (name, _, kind) => {
    const program = await built(suite.compile(name));
    EXPECTATIONS[kind](compare(program), program);
  });
}
