// What the process that runs a build says about it.

const flags = (): string => [...process.execArgv, process.env["NODE_OPTIONS"] ?? ""].join(" ");

/** A coverage tool would find that the statements as written never run. */
export const UNDER_COVERAGE = "coverage is being measured";

/** Why nothing is to be compiled, if that is so. */
export function whyOff(): string | undefined {
  const { RANKWISE = "", NODE_V8_COVERAGE, NYC_CONFIG } = process.env;
  if (/^(off|0|false)$/i.test(RANKWISE)) return `RANKWISE is ${RANKWISE}`;
  return NODE_V8_COVERAGE || NYC_CONFIG || /--(\S*test[-_])?coverage\b/.test(flags()) ? UNDER_COVERAGE : undefined;
}

export const hasModuleMocks = (): boolean => /--(experimental[-_])?test[-_]module[-_]mocks\b/.test(flags());
