// The text in which the library's own modules of WebAssembly are kept.
import { expect, test } from "vitest";
import { moduleListOf } from "../../dist/compiler/standalone.js";
import { moduleAt } from "../../dist/src/runtime/module-list.js";
import { createRandom } from "../support/random.ts";

const { between, pick } = createRandom(5);
const charactersOf = (bytes) => Buffer.from(bytes).toString("latin1");

/** The zeros at the end finish what may look like a local. */
const noise = (length) => [...Array.from({ length }, () => between(0, 255)), 0, 0];

test("each module comes back from a list, even one too long for quotes to reach its end", () => {
  for (const count of [1, 3, 40]) {
    const passages = [3, 20, 60, 400].map(noise).concat([Array(300).fill(7)]);
    const modules = Array.from({ length: count }, () => {
      const own = noise(300);
      return Uint8Array.from([pick(passages), own, pick(passages), own, pick(passages)].flat());
    });
    const list = moduleListOf(modules);
    expect(list).toMatch(/^[^"\\<$`]+$/);
    expect(modules.map((_, place) => moduleAt(list, place))).toEqual(modules.map(charactersOf));
  }
});

test("a module that is like an earlier one takes little room", () => {
  const first = Uint8Array.from(noise(1000));
  expect(moduleListOf([first, first.with(500, 1)]).length).toBeLessThan(1.2 * moduleListOf([first]).length);
});
