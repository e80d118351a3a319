// Decides which code of a file becomes regions: the largest that loses nothing by being large.

import { ts } from "ts-morph";
import { hasLoop } from "./analysis/effects.js";
import { lower, type Lowered, type Subject } from "./frontend/lower.js";
import { ANY_LINKS, type Dropped, type Links } from "./frontend/lowering.js";
import {
  callbackLoopOf,
  candidatesIn,
  mentionsArrays,
  runBetween,
  type Candidate,
} from "./frontend/source/candidates.js";
import { isDemanded, siteOf } from "./frontend/source/syntax.js";
import { Refusal, type Region, type Site } from "./ir/nodes.js";
import { type Prepared } from "./versions.js";

export interface RegionPlan {
  readonly subject: Subject;
  readonly first: ts.Node;
  /** The functions that it calls, though it could inline them. */
  readonly called: ReadonlySet<ts.Node> | undefined;
  readonly lowered: Lowered;
  readonly prepared: Prepared;
  /** Regions inside its original statements, which stand in for its general version. */
  readonly spares?: readonly RegionPlan[];
}

/** A loop that stays as written. */
export interface Left {
  readonly node: ts.Node;
  readonly site: Site;
  readonly reason: string;
  readonly advice?: string | undefined;
  /** Whether that is for the best, or what its author wants. */
  readonly isChosen?: boolean;
  /** Whether the compiler itself failed. */
  readonly isFault?: boolean;
}

export interface Survey {
  readonly checker: ts.TypeChecker;
  /** Whether loops over typed arrays alone count. */
  readonly takesLists: boolean;
  readonly isSideFile: boolean;
  /** The parameters of the function that holds the region of a callback. */
  readonly names: readonly [string, string];
  readonly linksAt: (node: ts.Node) => Links;
  readonly dropped: Dropped | undefined;
  readonly prepare: (region: Region) => Prepared;
}

export function leftFor(node: ts.Node, error: unknown): Left {
  if (error instanceof Refusal)
    return { node, site: error.site ?? siteOf(node), reason: error.message, advice: error.advice };
  if (error instanceof RangeError && /stack/i.test(error.message))
    return { node, site: siteOf(node), reason: "it is nested too deeply", advice: "split it" };
  return {
    node,
    site: siteOf(node),
    reason: `the compiler failed: ${error instanceof Error ? error.message : String(error)}`,
    isFault: true,
  };
}

/**
 * 2 for WebAssembly, 1 for JavaScript that captures all it needs, and 0 for JavaScript that does not. A region with a flag
 * counts as it runs while that is on, so that turning it on costs no other loop its WebAssembly.
 */
const gradeOf = ({ lowered, prepared }: RegionPlan): number =>
  lowered.isOpen || lowered.flags.length > 0 ? 0 : prepared.refusal ? 1 : 2;

const isNest = ({ lowered }: RegionPlan): boolean => Math.max(...lowered.accessDepths) > 1;

export function planRegions(root: ts.Node, survey: Survey): { plans: RegionPlan[]; left: Left[]; passedOver: Left[] } {
  const { checker, isSideFile, names, linksAt, dropped, prepare } = survey;
  const takesLists = (node: ts.Node): boolean => survey.takesLists || isDemanded(node);
  const passedOver: Left[] = [];
  const helpers = new Map<ts.Node, RegionPlan[]>();
  const subjectOf = (node: Candidate): Subject =>
    ts.isCallExpression(node) ? { ...callbackLoopOf(checker, node)!, names } : [node];

  function planOf(
    subject: Subject,
    first: ts.Node,
    links: Links,
    called?: ReadonlySet<ts.Node>,
  ): RegionPlan | Left | undefined {
    try {
      const setting = { checker, root: first, links, isGeneral: false, called, dropped };
      const lowered = lower(subject, setting);
      const hasLists =
        takesLists(first) &&
        first.getSourceFile() === root.getSourceFile() &&
        lowered.region.memories.some(({ kind, dtype }) => kind === "typed" || !dtype);
      if (lowered.accessDepths.size > 0 || hasLists) {
        const prepared = prepare(lowered.region);
        const { refusal, hidesCode } = prepared;
        if (!refusal || !hidesCode || !lowered.isClosed) return { subject, first, called, lowered, prepared };
        const open = lower(subject, { ...setting, isOpen: true });
        const note = { site: refusal.site ?? siteOf(first), text: refusal.message, advice: refusal.advice ?? "" };
        const notes = [...lowered.notes, note];
        return { subject, first, called, lowered: { ...open, notes }, prepared: prepare(open.region) };
      }
      passedOver.push(...lowered.notes.map(({ site, text, advice }) => ({ node: first, site, reason: text, advice })));
      return undefined;
    } catch (error) {
      return leftFor(first, error);
    }
  }

  /** The plans for the loops in a node, and for those inside any that gets no WebAssembly. */
  function loopsIn(node: ts.Node): RegionPlan[] {
    return candidatesIn(checker, node).flatMap((it) => {
      const plan = planOf(subjectOf(it), it, ANY_LINKS);
      const own = plan && "subject" in plan && hasLoop(plan.prepared.region.body) ? [plan] : [];
      return own.some((each) => gradeOf(each) === 2) ? own : [...own, ...loopsIn(it).filter(isNest)];
    });
  }

  /** The regions with loops that a function gets where it stands. */
  function regionsOf(helper: ts.Node): RegionPlan[] {
    // A side file holds only the plain functions of its own source.
    if (isSideFile && (helper.getSourceFile() !== root.getSourceFile() || ts.isClassElement(helper))) return [];
    if (!helpers.has(helper)) helpers.set(helper, loopsIn(helper));
    return helpers.get(helper)!;
  }

  /** A loop that logs, or keeps a history, must not drag the nests of the functions that it calls down to its own grade. */
  function attempt(subject: Subject, first: ts.Node): RegionPlan | Left | undefined {
    const whole = planOf(subject, first, linksAt(first));
    if (!whole || !("subject" in whole) || gradeOf(whole) === 2) return whole;
    const isBetterAlone = (it: RegionPlan): boolean =>
      gradeOf(it) > gradeOf(whole) && (gradeOf(whole) === 0 || isNest(it));
    const called = new Set([...whole.lowered.inlined].filter((it) => regionsOf(it).some(isBetterAlone)));
    if (called.size === 0) return whole;
    const rest = planOf(subject, first, linksAt(first), called);
    // A nest of its own would lose more by the calls than they gain.
    return rest && "subject" in rest && isNest(rest) && gradeOf(rest) < gradeOf(whole) ? whole : rest;
  }

  /** Whether the loops inside do better as regions of their own, with the outer one left as written. */
  function isBetterInside(outer: RegionPlan, inner: readonly (RegionPlan | Left)[]): boolean {
    const depths = [...outer.lowered.accessDepths];
    const isOuterCold = !depths.includes(1) || Math.max(...depths) > 2;
    const plans = inner.filter((it) => "subject" in it);
    const deepest = Math.max(0, ...plans.flatMap(({ lowered }) => [...lowered.accessDepths]));
    const isGain = plans.some((it) => gradeOf(it) > gradeOf(outer) && (gradeOf(outer) === 0 || isNest(it)));
    return isOuterCold && isGain && plans.length === inner.length && deepest + 1 >= Math.max(...depths);
  }

  function choose(node: Candidate): (RegionPlan | Left)[] {
    if (!mentionsArrays(checker, node, takesLists(node), true)) return [];
    const outer = attempt(subjectOf(node), node);
    // The arguments of a call are evaluated outside its region.
    const beside = (): (RegionPlan | Left)[] => (ts.isCallExpression(node) ? within(node.expression) : []);
    if (outer && "subject" in outer && gradeOf(outer) === 2) return [...beside(), outer];
    const inner = within(node);
    if (!outer) return inner;
    if (!("subject" in outer))
      return outer.isFault || mentionsArrays(checker, node, takesLists(node), false) ? [outer, ...inner] : inner;
    if (!isBetterInside(outer, inner)) return [...beside(), outer];
    const [note] = [
      ...outer.lowered.notes,
      ...outer.lowered.flags.map(({ site, text }) => ({ site, text: `it calls unknown code under ${text}` })),
    ];
    const { site, text } = note ?? { site: outer.prepared.refusal?.site, text: outer.prepared.refusal?.message };
    return [
      {
        node,
        site: site ?? siteOf(node),
        reason: `${text}, so the loops inside it are regions of their own`,
        isChosen: true,
      },
      ...inner,
    ];
  }

  /** A fault in one loop, even one of TypeScript's, must not cost the others. */
  function chooseSafely(node: Candidate): (RegionPlan | Left)[] {
    try {
      return choose(node);
    } catch (error) {
      return [leftFor(node, error)];
    }
  }

  /** Joins neighbouring loops, so that their arrays are copied once. */
  function joined(before: RegionPlan | Left | undefined, after: RegionPlan | Left): RegionPlan | undefined {
    if (!before || !("subject" in before) || !("subject" in after) || gradeOf(before) < 2 || gradeOf(after) < 2)
      return undefined;
    const run =
      "call" in before.subject || "call" in after.subject
        ? undefined
        : runBetween(checker, before.first, after.subject.at(-1)!);
    const plan = run && attempt(run, before.first);
    return plan && "subject" in plan && gradeOf(plan) === 2 ? plan : undefined;
  }

  function within(node: ts.Node): (RegionPlan | Left)[] {
    const found: (RegionPlan | Left)[] = [];
    for (const it of candidatesIn(checker, node).flatMap(chooseSafely)) {
      const both = joined(found.at(-1), it);
      found.splice(both ? -1 : found.length, 1, both ?? it);
    }
    return found;
  }

  /** A browser cannot run a region that needs to know of a Proxy. The nests inside must keep their WebAssembly there. */
  function withSpares(plan: RegionPlan): RegionPlan {
    if (!plan.lowered.excludesProxies || gradeOf(plan) < 2 || "call" in plan.subject) return plan;
    const inner = plan.subject.flatMap(within).filter((it) => "subject" in it);
    return { ...plan, spares: inner.filter((it) => gradeOf(it) === 2 && !it.lowered.excludesProxies) };
  }

  const all = within(root);
  return {
    plans: all.filter((it) => "subject" in it).map(withSpares),
    left: all.filter((it) => "reason" in it),
    passedOver,
  };
}
