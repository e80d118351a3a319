// Whether linear constraints can hold for any integers, by Fourier–Motzkin elimination.

import type { Variable } from "../../ir/nodes.js";
import { factorOf, fixed, plus, replaced, scaled, type Form } from "../affine.js";

export interface System {
  readonly zeros: readonly Form[];
  /** Each is at least 0. */
  readonly bounds: readonly Form[];
}

/** Elimination can square their number. Past this, the rest are dropped, which only loses proofs. */
const MAX_BOUNDS = 80;

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

export function variablesIn({ terms }: Form): Variable[] {
  const found: Variable[] = [];
  terms.forEach((factor, it) => factor !== 0 && found.push(it));
  return found;
}

function divisorOf({ terms }: Form): number {
  let divisor = 0;
  for (const factor of terms.values()) divisor = gcd(divisor, factor);
  return divisor;
}

function everyTerm({ terms }: Form, holds: (factor: number, it: Variable) => boolean): boolean {
  for (const it of terms.keys()) if (!holds(terms.get(it)!, it)) return false;
  return true;
}

/** A bound over the divisor of its factors, rounded down as integers allow. */
function tightened(form: Form): Form {
  const divisor = divisorOf(form) || 1;
  if (divisor === 1 && Number.isInteger(form.constant) && everyTerm(form, Boolean)) return form;
  const terms = new Map<Variable, number>();
  form.terms.forEach((factor, it) => factor !== 0 && terms.set(it, factor / divisor));
  return { ...form, terms, constant: Math.floor(form.constant / divisor) };
}

const isExact = (value: number): boolean => Math.abs(value) < 2 ** 24;

/** Drops the bounds that say nothing new. There is no result if one cannot hold. */
function tidied(bounds: readonly Form[]): Form[] | undefined {
  const kept: Form[] = [];
  for (const bound of bounds.map(tightened)) {
    const { terms, constant } = bound;
    if (terms.size === 0 && constant < 0) return undefined;
    const isSame = (factor: number, it: Variable): boolean => terms.get(it) === factor;
    const at = kept.findIndex((it) => it.terms.size === terms.size && everyTerm(it, isSame));
    if (at >= 0 && constant < kept[at]!.constant) kept[at] = bound;
    if (at < 0 && terms.size > 0 && kept.length < MAX_BOUNDS && isExact(constant) && everyTerm(bound, isExact))
      kept.push(bound);
  }
  return kept;
}

/** Solves each equation for an unknown where it can, and otherwise makes two bounds of it. */
function withoutZeros({ zeros, bounds }: System, isUnknown: (it: Variable) => boolean): Form[] | undefined {
  let [pending, found] = [[...zeros], [...bounds]];
  for (let given = pending.pop(); given; given = pending.pop()) {
    if (given.constant !== 0 && given.constant % divisorOf(given) !== 0) return undefined;
    const zero = tightened(given);
    const solved = variablesIn(zero).find((it) => isUnknown(it) && Math.abs(factorOf(zero, it)) === 1);
    if (solved) {
      const value = scaled(replaced(zero, solved, fixed(0)), -factorOf(zero, solved));
      const without = (form: Form): Form => replaced(form, solved, value);
      [pending, found] = [pending.map(without), found.map(without)];
    } else found.push(zero, scaled(zero, -1));
  }
  return tidied(found);
}

/** Bounds on the other variables, which hold whenever the system does. There is no result if it never does. */
export function eliminate(system: System, isUnknown: (it: Variable) => boolean = () => true): Form[] | undefined {
  let bounds = withoutZeros(system, isUnknown);
  while (bounds) {
    const all: readonly Form[] = bounds;
    const sidesOf = (it: Variable): Form[][] => [1, -1].map((sign) => all.filter((b) => sign * factorOf(b, it) > 0));
    const choices = [...new Set(all.flatMap(variablesIn))].filter(isUnknown).map((it) => [it, sidesOf(it)] as const);
    const pairsOf = ([, [lows, highs]]: (typeof choices)[number]): number => lows!.length * highs!.length;
    if (choices.length === 0) break;
    const [gone, [lows, highs]] = choices.reduce((best, it) => (pairsOf(it) < pairsOf(best) ? it : best));
    const joined = lows!.flatMap((low) =>
      highs!.map((high) => plus(scaled(low, -factorOf(high, gone)), high, factorOf(low, gone))),
    );
    bounds = tidied([...all.filter((it) => factorOf(it, gone) === 0), ...joined]);
  }
  return bounds;
}
