// A file of C with several functions that were compiled standalone.

/** The kernels have their places in the list as numbers. */
export function unitOf(header: string, sources: readonly string[]): string {
  const names = sources.map((it) => /static int (\w+)\(rw_call/.exec(it)![1]!);
  const run = `// In place of \`noalias\`, the first value is the number of a kernel.
RW_EXPORT int rankwise_run(rw_call *call) {
  static int (*const kernels[])(rw_call *) = {${names.join(", ")}};
  int number = (int)call->values[0];
  call->values[0] = 1;
  return kernels[number](call);
}`;
  return `${[header, ...sources, run].join("\n\n")}\n`;
}
