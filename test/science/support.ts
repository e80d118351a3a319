import { lastBackend } from "rankwise";
import { expect } from "vitest";
import { withoutWebAssembly } from "../kernels/harness.ts";

const bitsOf = (result) =>
  result.dtype
    ? Buffer.from(result.clone({ order: "c" }).data.buffer).toString("base64")
    : typeof result === "object"
      ? Object.values(result).map(bitsOf).join()
      : String(result);

/** Asserts that a call runs as machine code, and gives the bits that JavaScript gives. test/external/native.test.ts makes that native code. */
export function expectSameBits(call) {
  const bits = bitsOf(call());
  expect(lastBackend(), String(call)).toBe(process.env.RANKWISE_NATIVE_CACHE ? "native" : "simd");
  expect(bits === bitsOf(withoutWebAssembly(call)), String(call)).toBe(true);
}
