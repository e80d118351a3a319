// What a visitor's code can import. Each is evaluated when it is first asked for.

export const files = new Map<string, Uint8Array>();

function readFileSync(name: string, encoding?: string): Uint8Array | string {
  const bytes = files.get(name.replace(/^\.\//, ""));
  if (!bytes) throw new Error(`There is no file ${name}. Drop it on the page: files are not kept, nor shared.`);
  return encoding ? new TextDecoder(encoding).decode(bytes) : bytes.slice();
}

function writeFileSync(name: string, data: Uint8Array | string): void {
  files.set(name.replace(/^\.\//, ""), typeof data === "string" ? new TextEncoder().encode(data) : data.slice());
}

export const libraries = new Map<string, () => Promise<object>>([
  ["rankwise", () => import("rankwise")],
  ["rankwise/math", () => import("rankwise/math")],
  ["rankwise/linalg", () => import("rankwise/linalg")],
  ["rankwise/fft", () => import("rankwise/fft")],
  ["rankwise/random", () => import("rankwise/random")],
  ["rankwise/image", () => import("rankwise/image")],
  ["rankwise/csv", () => import("rankwise/csv")],
  ["rankwise/npy", () => import("rankwise/npy")],
  ["rankwise/zarr", () => import("rankwise/zarr")],
  ["rankwise/interop", () => import("rankwise/interop")],
  ["rankwise/iterators", () => import("rankwise/iterators")],
  ["rankwise/testing", () => import("rankwise/testing")],
  ["rankwise/threads", () => import("rankwise/threads")],
  ["rankwise/internal", () => import("rankwise/internal")],
  ["zarrita", () => import("zarrita")],
  ["vitest", () => import("./vitest.js")],
  ["node:fs", () => Promise.resolve({ readFileSync, writeFileSync })],
]);
