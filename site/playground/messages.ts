// What the page, the builder and the runner say to each other.

export interface Remark {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly text: string;
}

/** A file as CommonJS. */
export interface Module {
  readonly path: string;
  readonly code: string;
  /** The module or the library that each specifier leads to. */
  readonly imports: Readonly<Record<string, string>>;
  /** For one of the visitor's files: its name, and for each line of the code, the line there. */
  readonly source?: { readonly file: string; readonly lines: readonly number[] };
}

export interface Built {
  readonly problems: readonly Remark[];
  readonly explanation: readonly Remark[];
  /** The compiler's output, by path. */
  readonly generated: Readonly<Record<string, string>>;
  /** The generator's, which the editor needs for its types. */
  readonly output: Readonly<Record<string, string>>;
  /** The first module runs. There are none if a problem forbids it, and none as written unless something was compiled. */
  readonly compiled?: readonly Module[];
  readonly written?: readonly Module[];
}

export interface Job {
  readonly modules: readonly (Omit<Module, "code"> & {
    /** The line of the script that its code starts on. */ readonly start: number;
  })[];
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** It then only measures. */
  readonly isTimed: boolean;
}

export interface Cell {
  readonly text: string;
  readonly exact: string;
  readonly isLit: boolean;
}

export type Level = "log" | "warn" | "error" | "note";

export type Report =
  | ({ readonly kind: "text"; readonly level: Level } & Remark)
  | { readonly kind: "grid"; readonly title: string; readonly planes: { caption: string; rows: Cell[][] }[] }
  | {
      readonly kind: "picture";
      readonly title: string;
      readonly width: number;
      readonly pixels: Uint8ClampedArray<ArrayBuffer>;
    }
  | { readonly kind: "done"; readonly hasFailed: boolean; readonly ms?: number; readonly runs?: number };
