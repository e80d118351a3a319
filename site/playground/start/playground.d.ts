// What the playground has beside the package. The functions stand in for lines that a comment marks.

declare function $value(line: number, value: unknown): void;
declare function $thrown(line: number, error: unknown): void;
declare function $refused(line: number): void;

declare module "node:fs" {
  /** A file that was dropped on the page, or that this run has written. */
  export function readFileSync(name: string): Uint8Array<ArrayBuffer>;
  export function readFileSync(name: string, encoding: "utf8"): string;
  /** Keeps a file until the run ends. */
  export function writeFileSync(name: string, data: Uint8Array | string): void;
}

declare module "vitest" {
  type Checks = import("rankwise/testing").ArrayMatchers &
    Record<
      "toBe" | "toEqual" | "toStrictEqual" | "toMatchObject" | "toBeCloseTo" | "toThrow",
      (...expected: unknown[]) => void
    >;
  export const expect: ((value: unknown) => Checks & { not: Checks }) &
    import("rankwise/testing").ArrayMatchers<unknown> & {
      extend(matchers: object): void;
      addEqualityTesters(testers: unknown[]): void;
    };
  export function test(name: string, body: () => unknown): void;
}
