// What a compilation asks of the tool that runs it. The cache asks the same again before it trusts a result.

/** The text of a file before and after some other plug-ins, and the names that the build defines in all files. */
export type Rewrite = readonly [before: string, after: string, defined?: readonly string[]];

export interface Questions {
  /**
   * The file on disk that an import leads to. There is none for a virtual or an external module, or where the tool
   * cannot say. `expected` is the file that TypeScript finds.
   */
  resolve(specifier: string, from: string, expected: string | null): Promise<string | undefined>;
  /** What other plug-ins do to a file, or nothing if that cannot be known. */
  rewritesOf(path: string): Promise<readonly Rewrite[] | undefined>;
  /** Whether some other file of the build imports a file as a value. */
  isBundled(path: string): Promise<boolean>;
}

export interface Bundler extends Omit<Questions, "isBundled"> {
  /** `hasLoops` says whether the file that depends on these has loops over arrays. */
  watch(paths: readonly string[], hasLoops: boolean): void;
  warn(message: string): void;
}
