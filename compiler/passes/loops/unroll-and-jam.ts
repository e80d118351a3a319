// Unrolls an outer loop and merges the copies of its inner loops. Each copy keeps its own order, so running sums
// no longer wait for each other, and what the copies load alike is loaded once.

import { Schedule, type Choice } from "../../analysis/cost/schedule.js";
import { nestsOf } from "../../analysis/dependence/nests.js";
import type { Jam } from "../../analysis/dependence/unroll-and-jam.js";
import { allOf, bind, define, op, variable } from "../../ir/build.js";
import type { Block, Expression, For, Region, Statement } from "../../ir/nodes.js";
import { clone, mapStatements } from "../../ir/rewrite.js";
import { directionOf, endOfGroups, noted, changeLoops, timesAsFast } from "./reordering.js";

/** A copy of a loop for a few of its iterations. */
function part(loop: For, start: Expression, end: Expression): Block {
  return mapStatements(clone([{ ...loop, start, end }]), (it) => (it.kind === "for" ? { ...it, copy: "border" } : it));
}

/** Merges copies of a block. `model` is the block itself, in which the shared loops are known. */
function merged(model: Block, copies: readonly Block[], way: Jam): Block {
  const at = model.findIndex((it) => way.shared.has(it));
  if (at < 0) return copies.flat();
  const loops = copies.map((it) => it[at] as For);
  const [lead] = loops as [For];
  const { start, end, step } = lead;
  const counter = { ...lead.counter };
  const behind = (value: Expression, copiesBack: number): Expression =>
    op("isub", value, copiesBack * way.skew * step + 0);
  const bodies = loops.map((it, n) => clone([define(it.counter, behind(counter, n)), ...it.body]));
  const inner = merged([lead, ...(model[at] as For).body], bodies, way);
  const [nearer, further] = directionOf(step);
  // With a skew, each copy first runs alone until the last can start, and finishes alone after the first has ended.
  const aheadOf = (n: number): Expression => op(nearer, end, behind(start, n - (way.count - 1)));
  const before = way.skew > 0 ? loops.slice(0, -1).flatMap((it, n) => part(it, start, aheadOf(n))) : [];
  const after = loops.map((it, n) => {
    if (n > 0 && way.skew > 0) return part(it, op(further, aheadOf(n), behind(end, n)), end);
    return n > 0 && model[at] === way.triangle ? part(it, op("max", start, end), it.end) : [];
  });
  const rests = copies.map((it) => it.slice(at + 1));
  return [
    ...copies.flatMap((it) => it.slice(0, at)),
    ...before,
    { ...lead, counter, start: behind(start, 1 - way.count), body: inner },
    ...(model[at] === way.triangle
      ? after.flatMap((it, n) => [...it, ...rests[n]!])
      : [...after.flat(), ...merged(model.slice(at + 1), rests, way)]),
  ];
}

function jammed(way: Jam, { tests, gain }: Choice<Jam>): Block {
  const { loop, count } = way;
  const { start, step } = loop;
  const block: Statement[] = [];
  const [nearer] = directionOf(step);
  // The ends stay plain to see, for the passes that follow.
  const end = bind(
    block,
    "end",
    tests.length === 0 ? loop.end : op(nearer, loop.end, op("select", allOf(tests), loop.end, start)),
  );
  const counter = variable(loop.counter.name, "int");
  const copies = Array.from({ length: count }, (_, n) =>
    clone([define(loop.counter, op("iadd", counter, n * step + 0)), ...loop.body]),
  );
  const body = merged([loop, ...loop.body], copies, way);
  const lag = way.skew > 0 ? `, each ${way.skew} behind the one before` : "";
  const fast = { ...loop, counter, end: op("iadd", end, (1 - count) * step), step: count * step, body, jammed: count };
  const rest = mapStatements(loop.body, (it) => (it.kind === "for" ? { ...it, isRare: true } : it));
  return [
    ...block,
    noted(fast, `${count} iterations share the loops inside${lag} (${timesAsFast(gain)})`),
    { ...loop, start: endOfGroups({ start, end, step }, count), body: rest, isRest: true, isRare: true },
  ];
}

export function unrollAndJam(region: Region): Region {
  const schedule = new Schedule(nestsOf(region));

  return changeLoops(region, (loop) => {
    if (loop.isRare) return [loop];
    const choice = schedule.jamFor(loop);
    return choice.way ? jammed(choice.way, choice) : schedule.jamsInside(loop) ? undefined : [loop];
  });
}
unrollAndJam.needs = ["flat", "scalar", "numeric", "machine"] as const;
