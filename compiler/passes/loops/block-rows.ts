// Lets the rows of large ordinary arrays pass through WebAssembly a block at a time, so that their copies stay in
// the cache, and need little memory. The runtime gives each array's rows to a block. With no block to speak of,
// as in an arena, a loop still runs in one piece. A border, whose rows wrap or are clamped, fetches them one by one.

import { expressionOfForm, factorOf, minus, type Form } from "../../analysis/affine.js";
import { variablesIn } from "../../analysis/dependence/inequalities.js";
import { nestsOf, type Access } from "../../analysis/dependence/nests.js";
import { RowFinder, type Rows } from "../../analysis/dependence/rows.js";
import { declaredIn } from "../../analysis/effects.js";
import { createDistinctness } from "../../analysis/swaps.js";
import { allOf, bind, constant, guard, op, variable } from "../../ir/build.js";
import type { Block, Blocks, Expression, For, Memory, Region, Statement, Variable, Window } from "../../ir/nodes.js";
import { SMALL } from "../../ir/operators.js";
import { mapBlocks, mapExpressions, replaceVariables, substitute, variablesOf } from "../../ir/rewrite.js";
import { inBlocks } from "./reordering.js";

/** How one loop goes over one buffer: evenly, or without `rows`, by reading any rows. */
interface Walk {
  readonly loop: For;
  readonly buffer: Variable;
  readonly accesses: readonly Access[];
  readonly rows: Rows | undefined;
}

type Planned = Walk & { readonly blocks: Blocks };

/** The most rows that a border holds of one array. */
const MAX_HALO_SLOTS = 32;

/** The arrays that are touched, with those together that change places. */
function groupsOf(accesses: readonly Access[]): Memory[][] {
  return accesses.reduce<Memory[][]>((groups, { origins }) => {
    const joined = groups.filter((group) => group.some((it) => origins.includes(it)));
    return [...groups.filter((it) => !joined.includes(it)), [...new Set([...joined.flat(), ...origins])]];
  }, []);
}

export function blockRows(region: Region): Region {
  const nests = nestsOf(region);
  const finder = new RowFinder(nests);
  const layout = region.body.find((it) => it.kind === "if" && it.isLayout);
  const accesses = nests.accessesIn(region.body.flatMap((it) => (it === layout && it.kind === "if" ? it.then : [it])));

  /** Whether a loop goes over the same elements each time, or swaps their arrays. */
  const repetitions = new Map<Statement, boolean>();
  function isRepetition(loop: Statement): boolean {
    if (loop.kind !== "for") return true;
    if (!repetitions.has(loop)) {
      const inside = nests.accessesIn([loop]);
      const swaps = inside.some(({ place }) => variablesOf(place.buffer).some((it) => nests.declaredIn(loop).has(it)));
      repetitions.set(loop, swaps || inside.every(({ place }) => nests.strideOf(place, loop) === 0));
    }
    return repetitions.get(loop)!;
  }
  /** The loop to cut into blocks. */
  const carrierOf = ({ loops }: Access): For | undefined => loops.find((it) => !isRepetition(it)) as For | undefined;

  function walkOf(loop: For, buffer: Expression, own: readonly Access[]): Walk | undefined {
    if (buffer.kind !== "variable" || buffer.isMutable || nests.declaredIn(loop).has(buffer)) return undefined;
    const { copy, ...plain } = loop;
    const rows = nests.isRegular(plain) && loop.step === 1 ? finder.rowsOf(own, loop) : undefined;
    const isInHalo = (it: Access): boolean => {
      const row = finder.rowOf(it);
      return !it.isStore && !!row && variablesIn(row).every(({ type }) => type === "int");
    };
    return rows || (copy && own.every(isInHalo)) ? { loop, buffer, accesses: own, rows } : undefined;
  }

  function walksOf(group: readonly Memory[]): Walk[] | undefined {
    if (!group.every(({ kind }) => kind === "view" || kind === "typed")) return undefined;
    const own = accesses.filter(({ origins }) => origins.some((it) => group.includes(it)));
    const walks = [...new Set(own.map(carrierOf))].flatMap((loop) => {
      const inside = own.filter((it) => carrierOf(it) === loop);
      const buffers = [...new Set(inside.map(({ place }) => place.buffer))];
      const differ = buffers.length > 1 ? createDistinctness(region) : () => true;
      if (!loop || !buffers.every((a, n) => buffers.slice(0, n).every((b) => differ(a, b)))) return [undefined];
      return buffers.map((buffer) =>
        walkOf(
          loop,
          buffer,
          inside.filter(({ place }) => place.buffer === buffer),
        ),
      );
    });
    return walks.every((it) => it !== undefined) && walks.some(({ rows }) => rows) ? walks : undefined;
  }

  const windowOf = (
    { buffer, blocks }: Planned,
    rest: Pick<Window, "low" | "high" | "slot" | "isWritten">,
  ): Window => ({
    kind: "window",
    type: "buffer",
    buffer,
    rows: blocks.rows,
    ...rest,
  });

  /** The body of a loop with a window for each row that some walks read, as soon as that row is known. */
  function withStrays(loop: For, walks: readonly Planned[]): { body: Block; slots: number } {
    type Open = { walk: Planned; row: Form; window: Variable };
    const slots = new Map<Planned, number>();
    const isSame = (a: Form, b: Form): boolean => minus(a, b).constant === 0 && variablesIn(minus(a, b)).length === 0;
    function visit(block: Block, given: readonly Open[]): Block {
      const [out, open]: [Statement[], Open[]] = [[], [...given]];
      for (const statement of block) {
        let [it, own]: [Statement, Set<Variable> | undefined] = [statement, undefined];
        for (const access of nests.accessesIn([statement])) {
          const [walk, row] = [walks.find(({ accesses }) => accesses.includes(access)), finder.rowOf(access)!];
          if (!walk || variablesIn(row).some((term) => (own ??= declaredIn([statement])).has(term))) continue;
          let found = open.find((each) => each.walk === walk && isSame(each.row, row));
          if (!found) {
            const [at, slot] = [expressionOfForm(row), (slots.get(walk) ?? 0) + 1];
            const window = bind(out, walk.buffer.name, windowOf(walk, { low: at, high: at, slot, isWritten: false }));
            slots.set(walk, slot);
            open.push((found = { walk, row, window }));
          }
          const renamed = new Map([[walk.buffer, found.window]]);
          if (access.statement === statement) it = mapExpressions(it, (node) => replaceVariables(node, renamed));
        }
        out.push(mapBlocks(it, (inner) => visit(inner, open)));
      }
      return out;
    }
    return { body: walks.length > 0 ? visit(loop.body, []) : loop.body, slots: Math.max(0, ...slots.values()) };
  }

  const [planned, chosen]: [Planned[], Map<Memory, Blocks>] = [[], new Map<Memory, Blocks>()];
  for (const group of groupsOf(accesses)) {
    const walks = walksOf(group);
    if (!walks) continue;
    const even = walks.flatMap(({ loop, rows }) => (rows ? [{ loop, ...rows }] : []));
    const isRepeated = walks.some(({ loop, accesses: [first] }) =>
      first!.loops.slice(0, first!.loops.indexOf(loop)).some((it) => it.kind === "for" || !it.isPartition),
    );
    const shared = {
      rows: variable(`${group[0]!.object.name}_rows`, "int"),
      stride: Math.max(...even.map(({ first, loop }) => Math.abs(factorOf(first, loop.counter)))),
      halo: Math.max(...even.map(({ halo }) => halo)),
      passes: isRepeated ? Infinity : Math.max(1, even.filter(({ loop }) => !loop.copy).length),
      haloSlots: 0,
      group: group.length > 1 ? region.memories.indexOf(group[0]!) : undefined,
    };
    const slots = walks.map((it) => (it.rows ? 0 : withStrays(it.loop, [{ ...it, blocks: shared }]).slots));
    const blocks = { ...shared, haloSlots: Math.max(...slots) };
    if (blocks.haloSlots > MAX_HALO_SLOTS) continue;
    group.forEach((it, n) => chosen.set(it, n === 0 ? blocks : { ...blocks, rows: { ...blocks.rows } }));
    planned.push(...walks.map((it) => ({ ...it, blocks })));
  }
  if (planned.length === 0) return region;

  function blocked(loop: For, walks: readonly Planned[]): Block {
    const even = walks.filter(({ rows }) => rows);
    const { body } = withStrays(
      loop,
      walks.filter(({ rows }) => !rows),
    );
    if (even.length === 0) return [{ ...loop, body }];
    const sizes = new Set(even.flatMap(({ accesses }) => accesses[0]!.origins.map((it) => chosen.get(it)!.rows)));
    const size = [...sizes].reduce<Expression>((a, b) => op("min", a, b), constant(SMALL));
    const blocks = inBlocks(loop, size, (start, end) => {
      const head: Statement[] = [];
      const windows = even.map((walk): [Variable, Variable] => {
        const { first, halo } = walk.rows!;
        const ends = [start, op("isub", end, 1)].map((at) =>
          expressionOfForm(first, (it) => (it === loop.counter ? at : it)),
        );
        const [low, high] = factorOf(first, loop.counter) > 0 ? ends : ends.toReversed();
        const isWritten = walk.accesses.some(({ isStore }) => isStore);
        const window = windowOf(walk, { low: low!, high: op("add", high!, halo), slot: 0, isWritten });
        return [walk.buffer, bind(head, walk.buffer.name, window)];
      });
      return [...head, { ...loop, start, end, body: substitute(body, new Map(windows)) }];
    });
    return loop.copy ? blocks.with(-1, { ...(blocks.at(-1) as For), copy: loop.copy }) : blocks;
  }

  const areWhole = allOf([...chosen.values()].map(({ rows }) => op("eq", rows, constant(SMALL))));
  function visit(it: Statement): Block {
    if (it === layout && it.kind === "if")
      return [{ ...it, then: it.then.flatMap(visit), otherwise: [guard(areWhole), ...it.otherwise] }];
    const walks = planned.filter(({ loop }) => loop === it);
    return walks.length > 0 ? blocked(it as For, walks) : [mapBlocks(it, (block) => block.flatMap(visit))];
  }
  const memories = region.memories.map((it) => (chosen.has(it) ? { ...it, blocks: chosen.get(it)! } : it));
  return { ...region, memories, body: region.body.flatMap(visit) };
}
blockRows.needs = ["flat", "scalar", "numeric", "machine"] as const;
