// Runs a program with its regions in the IR's interpreter, as they stand after each pass.
import * as runtime from "rankwise/internal";
import { expect } from "vitest";
import { isAnalysed } from "../../dist/compiler/analysis/dependence/nests.js";
import { interpret } from "../../dist/compiler/ir/interpret.js";
import { printRegion } from "../../dist/compiler/ir/print.js";
import { isMachine } from "../../dist/compiler/ir/target.js";
import { claimsOf } from "./claims.ts";
import { lazily, observe } from "./harness.ts";
import { differenceOf } from "./kit.ts";

/** With KERNEL_STAGES=4, only every fourth seed is interpreted, which halves the time of a long hunt. */
const INTERPRETED = Number(process.env.KERNEL_STAGES ?? 1);

/** Compiles a program of a suite, and keeps the IR of each region, by its line, after every pass that changes it. */
export function compileInStages(suite, name, options = {}) {
  const stages = new Map();
  const observerAt = (line) => {
    stages.set(line, []);
    return (pass, region) => {
      const last = stages.get(line).at(-1);
      if (region === last?.region) return;
      const text = printRegion(region);
      if (text !== last?.text) stages.get(line).push({ pass, region, before: last?.text, text });
      // Of two that read alike, the one to keep is that whose dependences a pass has asked for.
      else if (!isAnalysed(last.region)) last.region = region;
    };
  };
  const program = suite.compile(name, Number(name) % INTERPRETED ? options : { observerAt, ...options });
  return { ...program, stages, interpreted: lazily(() => withInterpreter(program.code, stages)) };
}

/** Compiled code in which each region first offers itself to the module "interpreter". */
function withInterpreter(code, stages) {
  const hooked = code.replace(/(?:([\w$]+): |=> )\{\s*\/\/ rankwise: region of line (\d+)/g, (start, label, line) => {
    const all = stages.get(Number(line)).reduce((texts, { text }) => texts + text + "\n", "");
    const found = (pattern) => [...new Set(Array.from(all.matchAll(pattern), (match) => match[1]))];
    const written = found(/@setOuter\."([^"]+)"/g);
    const variables = [...new Set([...found(/@outer\."([^"]+)"/g), ...written])].map(
      (it) => `"${it}": { get: () => ${it}${written.includes(it) ? `, set: (it$) => { ${it} = it$; }` : ""} }`,
    );
    const jumps = found(/exit ((?:break|continue).*)/g).map((it) => `if (end$.jump === "${it}") ${it};`);
    return `${start}
      const end$ = interpret$(${line}, Object.defineProperties({}, { ${variables.join(", ")} }));
      ${all.includes("exit return") ? `if (end$.how === "return") return end$.value;` : ""}
      if (end$.how === "throw") throw end$.value;
      ${jumps.join("\n")}
      if (end$.how === "ended") ${label ? `break ${label}` : "return true"};
      if (false) {`;
  });
  const closed = hooked.replace(/[\w$]+\.\$ran\("source"\);/g, "}");
  return `import { interpret$ } from "interpreter";\n${closed}`;
}

/** WebAssembly gets plain lists and strings as typed copies, which the interpreter does not make. */
const needsCopies = (region) =>
  isMachine(region) && region.memories.some(({ kind }) => kind === "plain" || kind === "string");

/**
 * Asserts that each stage of each region does what the source does, as the analyses claim, and gives the passes whose IR ran to its end.
 * Stages on the way to WebAssembly need arrays that are not empty, and with `mayBeApart` the runtime says whether they overlap.
 */
export function compareStages(program, scene, mayBeApart, onlyWebAssembly = false) {
  const expected = observe(program, program.original, { scene }).seen;
  const passes = new Set();
  for (const [line, stages] of program.stages) {
    for (const { pass, region, before, text } of stages) {
      if (needsCopies(region) || (onlyWebAssembly && !isMachine(region))) continue;
      let [hasRun, hasGivenUp] = [false, false];
      const claims = claimsOf(region, mayBeApart);
      function interpret$(at, outer) {
        if (at !== line) return {};
        hasRun = true;
        const end = interpret(region, outer, runtime, claims.watcher());
        hasGivenUp ||= end.how === "gave up";
        return { ...end, jump: [end.how, end.label].filter(Boolean).join(" ") };
      }
      const { seen } = observe(program, program.interpreted, { scene, extras: { interpreter: { interpret$ } } });
      if (hasGivenUp && isMachine(region)) continue;
      const difference = claims.fault ?? differenceOf(seen, expected);
      if (difference) {
        const detail = process.env.KERNEL_IR ? `\nBefore:\n${before}\nAfter:\n${text}` : "";
        const where = `${program.name}, line ${line}, after ${pass}${isMachine(region) ? " for WebAssembly" : ""}`;
        expect.fail(`${where}: ${difference}\n${program.source}${detail}`);
      }
      if (hasRun && !hasGivenUp) passes.add(pass);
    }
  }
  return passes;
}
