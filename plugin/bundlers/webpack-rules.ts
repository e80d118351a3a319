// Which of webpack's loaders could change what a file does.

import type { RuleSetRule } from "webpack";

/** The loaders that are known to keep what code does. */
const FAITHFUL =
  /\b(ts|esbuild|swc|source-map|thread|react-refresh|next-[\w-]+)-loader\b|[\\/]next[\\/]dist[\\/]|react-refresh|[\\/]bundlers[\\/]webpack-/;

export const isForeign = (loader: string): boolean => !FAITHFUL.test(loader);

/** Whether a path meets a condition, or nothing if that cannot be told. */
function meets(condition: unknown, path: string): boolean | undefined {
  if (typeof condition === "string") return path.startsWith(condition);
  if (condition instanceof RegExp) return path.search(condition) >= 0;
  if (typeof condition === "function") return !!(condition as (path: string) => unknown)(path);
  if (!Array.isArray(condition)) return undefined;
  const all = condition.map((it) => meets(it, path));
  return all.includes(true) || (all.includes(undefined) ? undefined : false);
}

function loadersOf(use: unknown): string[] {
  if (Array.isArray(use)) return use.flatMap(loadersOf);
  if (typeof use === "function") return ["a function"];
  return typeof use === "string" ? [use] : use ? loadersOf((use as RuleSetRule).loader) : [];
}

/** Whether a loader that is not known may apply to a plain import of a file. */
export function mayRewrite(rules: readonly unknown[] | undefined, path: string): boolean {
  return !!(rules as readonly (RuleSetRule | string | undefined)[] | undefined)?.some((rule) => {
    if (!rule || typeof rule === "string" || rule.scheme || rule.mimetype || rule.with) return false;
    const isMissed = [rule.test, rule.include, rule.resource].some((it) => meets(it, path) === false);
    if (isMissed || meets(rule.exclude, path) || meets(rule.resourceQuery, "") === false) return false;
    return (
      loadersOf([rule.loader, rule.use]).some(isForeign) || mayRewrite(rule.rules, path) || mayRewrite(rule.oneOf, path)
    );
  });
}
