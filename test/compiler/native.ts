// With KERNEL_NATIVE=1, the tests of the compiler also run each program as native code, built by the compiler that CC
// names. With KERNEL_NATIVE=sanitize it is built under AddressSanitizer and UBSan, whose runtime must be preloaded.
import { fileURLToPath } from "node:url";
import { Builder } from "../../dist/native/builder.js";
import { hashOf } from "../../dist/src/runtime/native/cache.js";

const MODE = process.env.KERNEL_NATIVE;
const SANITIZERS = ["-O1", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];

export const IS_NATIVE = !!MODE;
export const idOfNative = IS_NATIVE ? hashOf : undefined;

const cache = fileURLToPath(new URL(`../../.cache/native-${MODE}-${process.env.CC ?? "cc"}`, import.meta.url));
const builder = new Builder(MODE === "sanitize" ? SANITIZERS : []);
if (IS_NATIVE) {
  process.env.RANKWISE_NATIVE_CACHE = cache;
  // The compiler would only be slowed by it.
  delete process.env.LD_PRELOAD;
}

/** Gives the program once its native code is built. */
export async function built(program) {
  await builder.build(cache, program.natives);
  return program;
}
