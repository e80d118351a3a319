/** What became of one exported function of a kernel file, or of a method that `generate` cannot serve. */
export interface KernelReport {
  /** The kernel file, as an absolute path. */
  readonly file: string;
  readonly name: string;
  readonly line: number;
  /** Whether it was compiled. If not, it runs as written, and the one note says why. */
  readonly compiled: boolean;
  /** Which back end each loop got and why, and which indices keep their own check. */
  readonly notes: readonly { readonly line: number; readonly text: string }[];
}
