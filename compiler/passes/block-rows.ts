// Lets the rows of large ordinary arrays pass through WebAssembly a block at a time, so that their copies stay in
// the cache, and need little memory. The runtime gives each array's rows to a block. With no block to speak of,
// as in an arena, a loop still runs in one piece.

import { expressionOfForm, factorOf, fixed, integerOf, minus, plus, replaced, type Form } from "../analysis/affine.js";
import { declaredIn } from "../analysis/effects.js";
import { variablesIn } from "../analysis/inequalities.js";
import { Nests, type Access } from "../analysis/nests.js";
import { allOf, bind, constant, guard, op, variable } from "../ir/build.js";
import type { Block, Expression, For, Memory, Region, Statement, Variable } from "../ir/nodes.js";
import { SMALL } from "../ir/operators.js";
import { mapBlocks, substitute } from "../ir/rewrite.js";
import { inBlocks } from "./groups.js";

/** The rows that one iteration touches: from `first` to `halo` past it. */
interface Rows {
  readonly first: Form;
  readonly halo: number;
}

/** The most rows that an array may advance in one iteration, and that may lie between those of one. */
const MAX_PACE = 8;
const MAX_HALO = 64;

export function blockRows(region: Region): Region {
  const nests = new Nests(region);
  const captured = declaredIn(region.entry);
  const layout = region.body.find((it) => it.kind === "if" && it.isLayout);
  const accesses = nests.accessesIn(region.body.flatMap((it) => (it === layout && it.kind === "if" ? it.then : [it])));

  /** The loop to cut into blocks is the outermost that is no mere repetition. */
  const isRepetition = (loop: Statement): boolean =>
    loop.kind === "loop"
      ? !loop.isPartition
      : nests.accessesIn([loop]).every(({ place }) => nests.paceOf(place, loop as For) === 0);
  const carrierOf = ({ loops }: Access): Statement | undefined => loops.find((it) => !isRepetition(it));

  /** The least and the greatest index on the first axis, in one iteration of `loop`. */
  function endsOf({ place, loops }: Access, { buffer, stride }: Memory, loop: For): Form[] | undefined {
    const { offset, axes } = nests.subscriptsOf(place.position) ?? {};
    if (place.buffer !== buffer || !axes || [offset, ...axes.keys()].some((it) => it && !captured.has(it)))
      return undefined;
    const row = axes.get(stride) ?? (stride?.role === "stride" ? undefined : axes.get(undefined));
    const inner = loops.slice(loops.indexOf(loop) + 1).filter((it) => it.kind === "for");
    const at = (form: Form, { counter, start, end }: For, side: number): Form => {
      const [from, to] = [integerOf(start), integerOf(end)];
      if (from === undefined || to === undefined) return form;
      return replaced(
        form,
        counter,
        fixed(side * factorOf(form, counter) > 0 ? Math.max(from, to) : Math.min(from, to)),
      );
    };
    return row && [-1, 1].map((side) => inner.reduce((form, it) => at(form, it, side), row));
  }

  function rowsOf(memory: Memory, loop: For): Rows | undefined {
    const ends = accesses
      .filter((it) => it.origins.includes(memory) && it.loops.includes(loop))
      .flatMap((it) => endsOf(it, memory, loop) ?? [fixed(NaN)]);
    const [own, one] = [declaredIn(loop.body), ends[0]!];
    const gaps = ends.map((it) => minus(it, one)).map((gap) => (variablesIn(gap).length === 0 ? gap.constant : NaN));
    const [halo, pace] = [Math.max(...gaps) - Math.min(...gaps), Math.abs(factorOf(one, loop.counter))];
    const isPlain = variablesIn(one).every((it) => it.type === "int" && !own.has(it));
    return isPlain && pace > 0 && pace <= MAX_PACE && halo <= MAX_HALO
      ? { first: plus(one, Math.min(...gaps)), halo }
      : undefined;
  }

  const plans = new Map<Statement, Map<Memory, Rows>>();
  const memories = region.memories.map((memory): Memory => {
    const own = accesses.filter(({ origins }) => origins.includes(memory));
    const loops = [...new Set(own.map(carrierOf))];
    if (
      !["view", "typed"].includes(memory.kind) ||
      own.length === 0 ||
      !loops.every((it) => it && nests.isRegular(it) && it.step === 1)
    )
      return memory;
    const all = (loops as For[]).map((loop) => rowsOf(memory, loop));
    if (!all.every((it) => it !== undefined)) return memory;
    const blocks = {
      rows: variable(`${memory.object.name}_rows`, "int"),
      pace: Math.max(...all.map(({ first }, n) => Math.abs(factorOf(first, (loops[n] as For).counter)))),
      halo: Math.max(...all.map(({ halo }) => halo)),
      passes: own.some((it) => it.loops[0] !== carrierOf(it)) ? Infinity : loops.length,
    };
    const changed = { ...memory, blocks };
    loops.forEach((loop, n) => plans.set(loop!, (plans.get(loop!) ?? new Map<Memory, Rows>()).set(changed, all[n]!)));
    return changed;
  });
  if (plans.size === 0) return region;

  function blocked(loop: For, plan: ReadonlyMap<Memory, Rows>): Block {
    const size = [...plan.keys()].map(({ blocks }): Expression => blocks!.rows).reduce((a, b) => op("min", a, b));
    return inBlocks(loop, size, (start, end) => {
      const head: Statement[] = [];
      const windows = [...plan].map(([{ buffer, blocks }, { first, halo }]): [Variable, Variable] => {
        const ends = [start, op("isub", end, 1)].map((at) =>
          expressionOfForm(first, (it) => (it === loop.counter ? at : it)),
        );
        const [low, high] = factorOf(first, loop.counter) > 0 ? ends : ends.toReversed();
        return [
          buffer,
          bind(head, buffer.name, {
            kind: "window",
            type: "buffer",
            buffer,
            rows: blocks!.rows,
            low: low!,
            high: op("add", high!, halo),
          }),
        ];
      });
      return [...head, { ...loop, start, end, body: substitute(loop.body, new Map(windows)) }];
    });
  }

  const areWhole = allOf(memories.flatMap(({ blocks }) => (blocks ? [op("eq", blocks.rows, constant(SMALL))] : [])));
  function visit(it: Statement): Block {
    if (it === layout && it.kind === "if")
      return [{ ...it, then: it.then.flatMap(visit), otherwise: [guard(areWhole), ...it.otherwise] }];
    return plans.has(it) ? blocked(it as For, plans.get(it)!) : [mapBlocks(it, (block) => block.flatMap(visit))];
  }
  return { ...region, memories, body: region.body.flatMap(visit) };
}
