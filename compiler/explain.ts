// What each loop of a region got, and what stands between it and more speed.

import { CACHE_BYTES } from "../src/runtime/kernels/copies.js";
import { hasLoop, isLoop } from "./analysis/effects.js";
import type { Lowered } from "./frontend/lower.js";
import { siteOf } from "./frontend/source/syntax.js";
import { Refusal, type Block, type For, type Region, type Statement } from "./ir/nodes.js";
import { isApproximated, isEngineFunction } from "./ir/operators.js";
import { blocksOf, nodesIn, statementsIn } from "./ir/rewrite.js";
import type { Left } from "./regions.js";
import type { Optimised } from "./versions.js";

export interface Remark {
  readonly line: number;
  readonly text: string;
}

/** Remarks in the order of their lines, each once. */
export function byLine(remarks: readonly Remark[]): Remark[] {
  return [...new Map(remarks.map((it) => [`${it.line} ${it.text}`, it])).values()].sort((a, b) => a.line - b.line);
}

export const advised = (text: string, advice: string | undefined): string => (advice ? `${text}: ${advice}` : text);

export function remarkOn({ node, site, reason, advice }: Left): Remark {
  const { line } = siteOf(node);
  const where = site.line === line ? "" : ` (line ${site.line})`;
  return { line, text: advised(`loop: runs as written, since ${reason}${where}`, advice) };
}

/** The error for a loop that is marked `@compile`, and stays as written. */
export const errorOn = ({ site, reason, advice }: Left): Remark => ({
  line: site.line,
  text: advised(`this code is marked @compile, but runs as written, since ${reason}`, advice),
});

const isAt = (a: Statement, b: Statement): boolean =>
  a.site?.line === b.site?.line && a.site?.column === b.site?.column;

/** The statements of the likeliest way through, which leaves out borders and other strides. */
function interiorOf(block: Block): Statement[] {
  return block.flatMap((it) =>
    it.kind === "for" && it.copy === "border" ? [] : [it, ...blocksOf(it).flatMap(interiorOf)],
  );
}

function inWebAssembly(loop: Statement, { body }: Region): string {
  const all = interiorOf(body);
  const copies = all.filter((it) => isLoop(it) && isAt(it, loop));
  // The first copy serves the usual layout.
  const usual = copies.filter((it) => it.kind === "for" && !it.isRare);
  const notes = [
    ...new Set((usual.length > 0 ? usual : copies).flatMap((it) => (it.kind === "for" && it.notes) || [])),
  ];
  const done = notes.length > 0 ? `; ${notes.join("; ")}` : "";
  const vectors = all.filter((it) => it.kind === "for" && it.copy === "vector" && (!it.isRare || usual.length === 0));
  const own = vectors.find((it): it is For => isAt(it, loop));
  if (own?.isTested) return `WebAssembly, with SIMD wherever a test shows that its iterations are independent${done}`;
  if (own) return `WebAssembly SIMD, since its iterations are independent${done}`;
  const around = vectors.find((it) => statementsIn([it]).some((inner) => isLoop(inner) && isAt(inner, loop)));
  if (around) return `WebAssembly SIMD, across the loop of line ${around.site!.line}${done}`;
  const [reason] = copies.flatMap((it) => (it.kind === "for" && it.scalarSince) || []);
  if (reason) return `WebAssembly without SIMD, since ${reason}${done}`;
  const isInnermost = copies.some((it) => it.kind === "loop" && !hasLoop(it.body));
  return isInnermost
    ? "WebAssembly without SIMD, since its iterations are not counted beforehand"
    : `WebAssembly, as an outer loop${done}`;
}

/** Why JavaScript runs, though the region has WebAssembly. */
function whyUnpaid(loop: Statement, { region, module, payoff }: Optimised["webassembly"][number]): string {
  const unless = module.forks ? " unless threads share it" : "";
  const operators = nodesIn(region.body).flatMap((it) => (it.kind === "operation" ? [it.operator] : []));
  const slow = operators.find(isEngineFunction);
  const mark = operators.some(isApproximated) && !region.isFastMath ? "mark the loop /** @fastMath */" : undefined;
  if (payoff.when === "inArena")
    return `JavaScript${unless}, since copying its arrays would cost more than WebAssembly gains; with them in one Arena it is ${inWebAssembly(loop, region)}`;
  const cause = slow
    ? `calls Math.${slow} no faster`
    : "takes longer to make an index of a rounded number than it gains";
  return advised(`JavaScript${unless}, since WebAssembly ${cause}`, slow && mark);
}

export function explain(
  { region, notes, guessed, flags }: Lowered,
  { javascript, webassembly, native, refusal }: Optimised,
): Remark[] {
  const kept = statementsIn([...javascript.body, ...(webassembly[0]?.region.body ?? [])]).filter(isLoop);
  const open = [...new Set(region.memories.filter(({ dtype }) => !dtype).map(({ object }) => object.name))];
  const loops = statementsIn(region.body).filter(isLoop);
  const paying = webassembly.find(({ payoff }) => payoff.when === "always");
  const dtypesOf = (modules: Optimised["webassembly"]): string[] => [
    ...new Set(
      modules.flatMap((it) =>
        it.region.memories.flatMap(({ object, dtype }) => (open.includes(object.name) ? dtype! : [])),
      ),
    ),
  ];
  const dtypes = dtypesOf(webassembly.filter(({ payoff }) => !paying || payoff.when === "always"));
  const inArena = dtypesOf(webassembly).filter((it) => !dtypes.includes(it));
  const only = inArena.length > 0 ? `for ${dtypes.join(" and ")}, ` : "";
  const remarks = loops.map((loop) => {
    const line = loop.site!.line;
    if (!kept.some((it) => isAt(it, loop))) return { line, text: "loop: written out, since it is short and constant" };
    if (paying) return { line, text: `loop: ${only}${inWebAssembly(loop, paying.region)}` };
    if (webassembly[0]) return { line, text: `loop: ${whyUnpaid(loop, webassembly[0])}` };
    const { site, text, advice } = notes[0] ?? { ...refusal!, text: refusal!.message };
    const where = site && site.line !== line ? ` (line ${site.line})` : "";
    return { line, text: advised(`loop: JavaScript, since ${text}${where}`, advice) };
  });
  const unsized = paying?.payoff.unsized.map(({ object }) => object.name).join(", ");
  if (unsized)
    remarks.push({
      line: remarks[0]!.line,
      text: `its counters do not run over ${unsized}, so JavaScript runs unless the loop's work outweighs a copy of all that`,
    });
  if (paying?.payoff.needsCache)
    remarks.push({
      line: remarks[0]!.line,
      text: `if its arrays take more than ${CACHE_BYTES / 2 ** 20} MiB, JavaScript may run, since their copy is then slower: keep them in one Arena`,
    });
  for (const { site, text } of flags)
    remarks.push({ line: site.line, text: `${text} is taken to be off; while it is on, the loop runs as JavaScript` });
  for (const [name, hint] of guessed) {
    const kind = hint.kind === "view" ? `an array of rank ${hint.rank}` : "a list";
    remarks.push({
      line: remarks[0]!.line,
      text: `${name} has no type, and is taken for ${kind}; with anything else the loop runs as written`,
    });
  }
  if (open.length > 0 && webassembly.length > 0) {
    const others = inArena.length > 0 ? `, or in an Arena ${inArena.join(", ")}` : "";
    remarks.push({
      line: remarks[0]!.line,
      text: `the dtype of ${open.join(", ")} is open, so WebAssembly serves only ${dtypes.join(", ")}${others}${open.length > 1 && dtypes.length > 1 ? ", and not every mix of them" : ""}: name the storage in the type`,
    });
  }
  if (native[0]) {
    const text =
      native[0] instanceof Refusal
        ? `no native code, since ${native[0].message}`
        : "native code runs in place of WebAssembly, where it is built";
    remarks.push({ line: remarks[0]!.line, text });
  }
  const checks = interiorOf(javascript.body).flatMap((it) =>
    it.kind === "for" || it.kind === "loop" ? interiorOf(it.body) : [],
  );
  for (const it of checks)
    if ((it.kind === "check" || (it.kind === "break" && it.label.isFault)) && it.site)
      remarks.push({
        line: it.site.line,
        text: "an index keeps its own check, since it does not follow from the counters",
      });
  return byLine(remarks);
}
