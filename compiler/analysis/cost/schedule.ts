// The cost model's choice for each loop: which loop of a nest gives the lanes of vectors, and which is jammed.

import type { Block, Expression, For, Statement } from "../../ir/nodes.js";
import { blocksOf } from "../../ir/rewrite.js";
import { machineOf } from "../../ir/target.js";
import type { Conditions } from "../dependence/dependence.js";
import { conditionsOfLanes, obstacleToLanes } from "../dependence/lanes.js";
import { runsThrough } from "../dependence/lockstep.js";
import { isInnermost, tripsOf, type AnyLoop, type Nests } from "../dependence/nests.js";
import { conditionsOfJam, sharedLoopsOf, type Jam } from "../dependence/unroll-and-jam.js";
import { sizeOf } from "../effects.js";
import { Cycles, type Lanes } from "./cycles.js";

export interface Choice<Way> {
  /** For one iteration, with the loops inside. */
  readonly cycles: number;
  /** Without a way, the loop itself stays as it is. */
  readonly way?: Way;
  /** What must hold on each entry to the loop. */
  readonly tests: readonly Expression[];
  /** How many times as fast as the next best it should be. */
  readonly gain: number;
  /** Why it has no way. */
  readonly obstacle?: string;
}

/** The iterations of a loop whose bounds are not constants. */
const TRIPS = 200;
/** How much faster a way must be than one with less code. */
const MARGIN = 1.15;
const JAM_MARGIN = 1.25;
const MORE_COPIES_MARGIN = 1.05;
/** The most statements in the copies of a jammed body, and in the vector copy of an outer loop. */
const MAX_JAMMED = 400;
const MAX_WIDENED = 400;
const MAX_SKEW = 2;

/** The loops directly inside a block. */
export const loopsIn = (block: Block): AnyLoop[] =>
  block.flatMap((it: Statement) => (it.kind === "for" || it.kind === "loop" ? [it] : blocksOf(it).flatMap(loopsIn)));

const weightOf = (loop: AnyLoop): number =>
  loop.kind === "loop"
    ? loop.isPartition
      ? 1
      : TRIPS / 4
    : loop.copy || loop.isRest
      ? 0
      : loop.isAdded
        ? 1
        : Math.max(0, tripsOf(loop) ?? TRIPS / (loop.jammed ?? 1));

export class Schedule {
  readonly cycles: Cycles;
  private readonly nests: Nests;
  private readonly obstacles = new Map<For, string | undefined>();
  private readonly conditions = new Map<For, Map<number, Conditions>>();
  private readonly plain = new Map<AnyLoop, Choice<Lanes>>();
  private readonly jams = new Map<AnyLoop, Choice<Jam>>();

  constructor(nests: Nests) {
    [this.nests, this.cycles] = [nests, new Cycles(nests)];
  }

  /** Whether a loop gives the lanes, or leaves that to those inside it. */
  lanesFor(loop: AnyLoop, jam?: Jam): Choice<Lanes> {
    if (jam && jam.loop !== loop && !jam.shared.has(loop)) return this.lanesFor(loop);
    if (jam) return this.chooseLanes(loop, jam);
    if (!this.plain.has(loop)) this.plain.set(loop, this.chooseLanes(loop, undefined));
    return this.plain.get(loop)!;
  }

  /** Whether a loop is jammed. If not, it may give lanes, or leave both to those inside it. */
  jamFor(loop: AnyLoop): Choice<Jam> {
    if (!this.jams.has(loop)) this.jams.set(loop, this.chooseJam(loop));
    return this.jams.get(loop)!;
  }

  private total(
    loop: AnyLoop,
    lanes: Lanes | undefined,
    jam: Jam | undefined,
    ofInner: (inner: AnyLoop) => number,
  ): number {
    const inner = loopsIn(loop.body).filter((it) => weightOf(it) > 0);
    return inner.reduce((sum, it) => sum + weightOf(it) * ofInner(it), this.cycles.of(loop, lanes, jam));
  }

  private inLanes(loop: AnyLoop, lanes: Lanes, given: Jam | undefined): number {
    const jam = given?.shared.has(loop) ? given : undefined;
    return this.total(loop, lanes, jam, (inner) => this.inLanes(inner, lanes, jam));
  }

  /** The cycles of a way that takes `count` iterations at once, with those that are left over one at a time. */
  private withRest(loop: For, count: number, cycles: number, rest: number): number {
    const trips = tripsOf(loop);
    const share =
      trips === undefined ? (count / 2 / TRIPS) * (loop.jammed ?? 1) : trips < count ? 1 : (trips % count) / trips;
    return cycles * (1 - share) + rest * share;
  }

  private chooseLanes(loop: AnyLoop, jam: Jam | undefined): Choice<Lanes> {
    const { nests } = this;
    const inside = this.total(loop, undefined, jam, (inner) => this.lanesFor(inner, jam).cycles);
    let best: Choice<Lanes> = { cycles: inside, tests: [], gain: 1 };
    if (loop.kind !== "for" || loop.copy || loop.isAdded || loop.isCollapsed || loop === jam?.loop) return best;
    if (!isInnermost(loop) && (loop.isRare || sizeOf(loop.body) > MAX_WIDENED)) return best;
    if (!this.obstacles.has(loop)) this.obstacles.set(loop, obstacleToLanes(loop, nests));
    let obstacle = this.obstacles.get(loop);
    const hasDoubles = [...nests.varyingIn(loop)].some(({ type }) => type === "number");
    const most = machineOf(nests.region).vectorBits / (hasDoubles ? 16 : 8);
    for (const count of obstacle ? [] : [4, 8, 16, 32].filter((it) => it <= most)) {
      const way = { loop, count };
      const cycles = this.withRest(loop, count, this.inLanes(loop, way, jam), inside);
      if (cycles * MARGIN > best.cycles) continue;
      const tests = this.conditionsFor(way);
      if (!tests) {
        obstacle = "an iteration depends on another: if the method allows, write to a second array";
        break;
      }
      best = { cycles, way, tests, gain: inside / cycles };
    }
    const isShort = (tripsOf(loop) ?? TRIPS) < 4;
    return best.way
      ? best
      : {
          ...best,
          obstacle:
            obstacle ??
            (isShort
              ? "it is too short"
              : "its elements do not lie side by side: SIMD needs an innermost loop that goes from each element to the next in memory"),
        };
  }

  private conditionsFor({ loop, count }: Lanes): Conditions {
    const known = this.conditions.get(loop) ?? new Map<number, Conditions>();
    if (!known.has(count)) this.conditions.set(loop, known.set(count, conditionsOfLanes(loop, count, this.nests)));
    return known.get(count);
  }

  private chooseJam(loop: AnyLoop): Choice<Jam> {
    const { nests } = this;
    const alone = this.lanesFor(loop).cycles;
    const inside = this.total(loop, undefined, undefined, (inner) => this.jamFor(inner).cycles);
    let best: Choice<Jam> = { cycles: Math.min(alone, inside), tests: [], gain: 1 };
    if (
      isInnermost(loop) ||
      !nests.isRegular(loop) ||
      loop.isRare ||
      loop.isRest ||
      loop.isAdded ||
      loop.isCollapsed ||
      loop.jammed ||
      !runsThrough(loop)
    )
      return best;
    const shape = sharedLoopsOf(loop, nests);
    for (const count of shape.shared.size > 0 ? [2, 4] : []) {
      const plain: Jam = { loop, count, ...shape, skew: 0 };
      const cycles = this.withRest(loop, count, this.lanesFor(loop, plain).cycles, alone);
      if (
        count * sizeOf(loop.body) > MAX_JAMMED ||
        cycles * (best.way ? MORE_COPIES_MARGIN : alone > inside ? 1 : JAM_MARGIN) > best.cycles
      )
        continue;
      for (let skew = 0; skew <= MAX_SKEW; skew++) {
        const way = { ...plain, skew };
        const tests = conditionsOfJam(way, nests);
        if (!tests) continue;
        best = { cycles, way, tests, gain: alone / cycles };
        break;
      }
    }
    return best;
  }

  /** Whether a loop that is not jammed leaves jamming to the loops inside it, and does not give lanes itself. */
  jamsInside(loop: AnyLoop): boolean {
    return this.jamFor(loop).cycles < this.lanesFor(loop).cycles;
  }
}
