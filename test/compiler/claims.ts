// Holds what the analyses claim of a region against what the IR's interpreter sees it do.
import { minus, scaled } from "../../dist/compiler/analysis/affine.js";
import {
  Dependences,
  inOrder,
  leadOf,
  mayClash,
  together,
} from "../../dist/compiler/analysis/dependence/dependence.js";
import { definitionsIn } from "../../dist/compiler/analysis/effects.js";
import { Intervals } from "../../dist/compiler/analysis/intervals.js";
import { isAnalysed, nestsOf } from "../../dist/compiler/analysis/dependence/nests.js";
import { touchedBy } from "../../dist/compiler/analysis/storage.js";
import { createDistinctness } from "../../dist/compiler/analysis/swaps.js";
import { hasNode } from "../../dist/compiler/ir/rewrite.js";
import { isMachine } from "../../dist/compiler/ir/target.js";
import { areOneToOne, overlap } from "../../dist/src/runtime/kernels/runner.js";

/** The runtime's own test for `Region.apart`. */
function isApart(region, valueOf) {
  const touched = [...touchedBy(region)];
  const arrays = touched.map(([{ kind, object, buffer }]) => {
    const storage = valueOf(buffer);
    return kind === "view" ? valueOf(object) : { storage, offset: 0, shape: [storage.length], strides: [1] };
  });
  const writes = touched.map(([, isWritten]) => isWritten);
  return !overlap(arrays, writes) && areOneToOne(arrays, writes);
}

/** Who makes the claims. A test may put a liar in the place of any. */
const ANALYSES = {
  intervalsOf: (region) => (isAnalysed(region) ? nestsOf(region).intervals : new Intervals(region)),
  /** Dependences are only defined for the simplified IR that the passes ask about. */
  nestsOf: (region) => (isMachine(region) && isAnalysed(region) ? nestsOf(region) : undefined),
  dependencesOf: (nests, scope) => new Dependences(nests, scope),
  distinctnessOf: createDistinctness,
  isApart,
};

/** Gives the entry of a map, which `make` makes if there is none. */
const entryOf = (map, key, make) => map.get(key) ?? map.set(key, make()).get(key);

/** Every value of a variable is in its interval. */
function watchIntervals(region, intervals, fail) {
  let isVoid = false;
  return (variable, given) => {
    const claim = isVoid ? undefined : intervals.of(variable);
    if (!claim) return;
    const holds = (it) =>
      it >= claim.low && it <= claim.high && Math.trunc(it) === it && (claim.minusZero || !Object.is(it, -0));
    if (variable.lanes ? given.every(holds) : holds(given)) return;
    // `index` and `small` promise what a check shows, and may be worked out before that check. What follows from it is then unused.
    isVoid = hasNode(
      definitionsIn(region.body).get(variable) ?? variable,
      (it) => it.operator === "index" || it.operator === "small",
    );
    if (!isVoid) fail(`${variable.name} is ${given}, outside its interval ${JSON.stringify(claim)}`);
  };
}

const SURROUNDINGS = {};

/** The object and the key that a host node reads or assigns, if it is an access. */
function propertyOf({ action, names }, [object, key]) {
  if (action === "outer" || action === "setOuter") return [SURROUNDINGS, names.join(".")];
  if (action === "member" || action === "setMember") return [object, names[0]];
  // To convert any other key would run its code.
  const isPlain = typeof key === "number" || typeof key === "string";
  return (action === "element" || action === "setElement") && isPlain ? [object, String(key)] : [];
}

/** A variable or a property that the entry captures has no other name in the region, if either name assigns it. */
function watchCaptures(fail) {
  const objects = new Map();
  return (node, operands, part) => {
    const [object, key] = propertyOf(node, operands);
    if (Object(object) !== object) return;
    const uses =
      part === "body"
        ? objects.get(object)?.get(key)
        : entryOf(
            entryOf(objects, object, () => new Map()),
            key,
            () => ({ captures: 0 }),
          );
    if (part === "entry") uses.captures++;
    else if (part === "body" && uses) {
      if (node.action.startsWith("set")) fail(`the body assigns ${key}, which the entry has captured`);
      uses.isRead = true;
    } else if (part === "results" && node.action.startsWith("set")) {
      if (uses.captures > 1) fail(`${key} is assigned, and is captured in ${uses.captures} variables`);
      if (uses.isRead) fail(`the body reads ${key}, whose value is in a variable`);
    }
  };
}

// A touch is one access to one element: `{ place, isStore, lane, path }`. Its path has `{ loop, at }` for each loop
// around it, outermost first. Two touches are in the same iteration of a loop if their paths hold the same object for it.

const nameOf = ({ place, isStore }) => `a ${isStore ? "store to" : "load from"} ${place.buffer.name ?? "a buffer"}`;
const pathText = ({ path }) => `(${path.map(({ loop, at }) => `${loop.counter?.name ?? "turn"} = ${at}`).join(", ")})`;
const meeting = (a, b) => `${nameOf(a)} in ${pathText(a)} meets ${nameOf(b)} in ${pathText(b)}`;

/** The number of loops in whose same iteration two touches are. */
function sharedDepth(a, b) {
  let depth = 0;
  while (depth < a.path.length && a.path[depth] === b.path[depth]) depth++;
  return depth;
}

/** What is wrong with the loops that run side by side, if `b` meets the earlier `a`. */
function faultOfOrder(a, b, depth) {
  const loop = a.path[depth]?.loop;
  if (loop?.isParallel && loop === b.path[depth]?.loop) return `${meeting(a, b)}, in another part of a parallel loop`;
  const vector = a.path.find((it, n) => n < depth && it.loop.copy === "vector")?.loop;
  if (!vector) return undefined;
  // Lanes go up with the counter. A scalar access stands for all of them.
  const last = (a.place.lanes ?? b.place.lanes ?? 1) - 1;
  const turnOf = ({ lane }) => (lane === undefined || vector.step > 0 ? lane : last - lane);
  const isOvertaken = (turnOf(a) ?? last) > (turnOf(b) ?? 0);
  return isOvertaken ? `${meeting(a, b)}, which is in an earlier lane of the same vector` : undefined;
}

/** How many steps `b` is past `a` in their loops at some depth, if both count. */
function distanceOf(a, b, depth) {
  const [p, q] = [a.path[depth], b.path[depth]];
  return p.loop.kind === "for" && q.loop.kind === "for" ? (q.at - p.at) / p.loop.step : NaN;
}

/** Distances up to this are told apart. Passes ask about the next few iterations, or about all. */
const NEAR = 4;

/** The same as a few cases, so that the analysis is asked once about each. */
function caseOf(distance) {
  const size = Math.abs(distance);
  return size >= 1 ? Math.sign(distance) * Math.min(Math.ceil(size), NEAR + 1) : distance === 0 ? 0 : NaN;
}

/** The relation of two touches in their loops at some depth, as the passes put it. */
function relationOf(a, b, depth) {
  const [loop, other, lead] = [a.path[depth].loop, b.path[depth].loop, caseOf(distanceOf(a, b, depth))];
  if (Number.isNaN(lead)) return () => ({});
  if (lead === 0) return (first, second) => ({ zeros: [leadOf(first, second, loop, other)] });
  if (loop !== other)
    return (first, second) => ({ bounds: [minus(scaled(leadOf(first, second, loop, other), Math.sign(lead)), 1)] });
  return inOrder([], loop, lead > 0 ? "later" : "earlier", Math.abs(lead) > NEAR ? Infinity : Math.abs(lead));
}

/** What the analyses of a region say of two touches that meet. */
function createJudge(region, nests, analyses) {
  const accesses = new Map();
  for (const it of nests.accessesIn(region.body)) entryOf(accesses, it.place, () => []).push(it);
  const accessOf = ({ place, path }) => accesses.get(place)?.find(({ loops }) => loops.at(-1) === path.at(-1)?.loop);
  const [scopes, verdicts] = [new Map(), new Map()];
  let differ;

  /** The claims that they do not meet, each with the tests on which it rests. */
  function claimsAgainst(a, b, depth) {
    const [first, second] = [a, b].map(accessOf);
    if (!mayClash(first, second)) return [["their arrays are apart", []]];
    const [p, q] = [a.place.buffer, b.place.buffer];
    const common = first.loops.filter((it, n) => n <= depth && it === second.loops[n]);
    const areFixed = common.length > 0 && [p, q].every((it) => !nests.declaredIn(common.at(-1)).has(it));
    if (areFixed && (differ ??= analyses.distinctnessOf(region))(p, q)) return [["their buffers differ", []]];
    // Vectors are only held to the order of their lanes.
    if (a.place.lanes || b.place.lanes) return [];
    const relations = a.path.slice(0, b.path.length).map((_, n) => relationOf(a, b, n));
    const ask = (scope, from) => [
      "they are independent",
      entryOf(scopes, scope, () => analyses.dependencesOf(nests, scope)).independence(
        first,
        second,
        together(...relations.slice(from)),
      ),
    ];
    const isStraight = depth === a.path.length && depth === b.path.length;
    const all = [ask(region.body, 0), ...common.map(ask), ...(isStraight ? [ask([], depth)] : [])];
    return all.filter(([, tests]) => tests);
  }

  return {
    accessOf,
    faultOf(a, b, depth, valueOf) {
      let key = `${a.access.order} ${b.access.order} ${depth}`;
      for (let n = depth; n < a.path.length && n < b.path.length; n++) key += ` ${caseOf(distanceOf(a, b, n))}`;
      const found = entryOf(verdicts, key, () => claimsAgainst(a, b, depth)).find(([, tests]) => tests.every(valueOf));
      return found && `${meeting(a, b)}, though the analysis claims that ${found[0]}`;
    },
  };
}

/** Finds the touches that meet. For each byte it keeps the first and the last touch of every load and store. */
function createHistory(meet) {
  const buffers = new Map();
  return (touch, { buffer, byteOffset, BYTES_PER_ELEMENT: width }, position, grain) => {
    const bytes = entryOf(buffers, buffer, () => new Map());
    for (let at = byteOffset + position * width, end = at + width; at < end; at += grain) {
      const touches = bytes.get(at);
      if (!touches) {
        bytes.set(at, [touch]);
        continue;
      }
      let [own, last] = [0, 0];
      for (let n = 0; n < touches.length; n++) {
        if (touch.isStore || touches[n].isStore) meet(touches[n], touch);
        if (touches[n].place === touch.place) [own, last] = [own + 1, n];
      }
      touches[own < 2 ? touches.length : last] = touch;
    }
  };
}

/** Loads and stores touch the arrays that they are taken to, and meet only where the analyses and the loops allow it. */
function watchElements(region, analyses, mayBeApart, judge, fail) {
  let [path, valueOf, apart, sideBySide] = [[], undefined, false, 0];
  /** The narrowest element of each buffer. */
  const grains = new Map();
  const record = createHistory((a, b) => {
    const depth = sharedDepth(a, b);
    const fault = faultOfOrder(a, b, depth) ?? (apart ? judge?.faultOf(a, b, depth, valueOf) : undefined);
    if (fault) fail(fault);
  });
  const isSideBySide = (loop) => !!loop.isParallel || loop.copy === "vector";
  function leaves(loop) {
    if (path.at(-1)?.loop !== loop) return;
    path = path.slice(0, -1);
    sideBySide -= isSideBySide(loop);
  }
  return {
    isApart(given) {
      valueOf = given;
      for (const { buffer, BYTES_PER_ELEMENT: width } of region.memories.map((it) => valueOf(it.buffer)))
        grains.set(buffer, Math.min(width, grains.get(buffer) ?? width));
      return (apart = mayBeApart && analyses.isApart(region, valueOf));
    },
    iterates(loop, at) {
      if (!isMachine(region)) return;
      leaves(loop);
      path = [...path, { loop, at }];
      sideBySide += isSideBySide(loop);
    },
    leaves,
    touches(place, storage, positions, isStore) {
      if (!judge && sideBySide === 0) return;
      const access = judge?.accessOf({ place, path });
      if (judge && !access?.origins.some((it) => valueOf(it.buffer) === storage))
        return fail(`${nameOf({ place, isStore })} touches an array that the analysis does not expect of it`);
      positions.forEach((position, n) => {
        const touch = { place, isStore, access, path, lane: place.lanes ? n : undefined };
        record(touch, storage, position, grains.get(storage.buffer));
      });
    },
  };
}

/** `watcher` gives the interpreter one for each run of the region, and `fault` then names the first claim that was false. */
export function claimsOf(region, mayBeApart, liars = {}) {
  const analyses = { ...ANALYSES, ...liars };
  const [intervals, nests] = [analyses.intervalsOf(region), analyses.nestsOf(region)];
  const judge = nests && createJudge(region, nests, analyses);
  const fail = (fault) => void (claims.fault ??= fault);
  const claims = {
    fault: undefined,
    watcher: () => ({
      sets: watchIntervals(region, intervals, fail),
      acts: watchCaptures(fail),
      ...watchElements(region, analyses, mayBeApart, judge, fail),
    }),
  };
  return claims;
}
