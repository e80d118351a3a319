// Vitest's own `expect`, and a `test` that runs at once.

import {
  chai,
  JestAsymmetricMatchers,
  JestChaiExpect,
  JestExtend,
  addCustomEqualityTesters,
  GLOBAL_EXPECT,
  setState,
  type ExpectStatic,
} from "@vitest/expect";
import { say } from "./console.js";

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);

export const expect = Object.assign((value: unknown) => chai.expect(value), chai.expect, {
  extend: (matchers: object) =>
    (chai.expect as unknown as { extend(to: unknown, matchers: object): void }).extend(expect, matchers),
  addEqualityTesters: addCustomEqualityTesters,
}) as unknown as ExpectStatic;

Reflect.set(globalThis, GLOBAL_EXPECT, expect);
setState({}, expect);

export async function test(name: string, body: () => unknown): Promise<void> {
  await body();
  say("log", () => `✓ ${name}`);
}
