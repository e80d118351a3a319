// Runs passes, and holds them to their contracts.

import { FORMS, type Form } from "./ir/forms.js";
import type { Region } from "./ir/nodes.js";
import { verify } from "./ir/verify.js";

/** It gives back the very region that it got if it changes nothing. */
export interface Pass {
  (region: Region): Region;
  readonly needs: readonly Form[];
}

/** A pass, and the cleanup that follows it only if it has changed something. */
export type StageStep = Pass | readonly [Pass, ...Pass[]];

export interface Stage {
  readonly steps: readonly StageStep[];
  readonly gives: readonly Form[];
}

/** Sees the IR after each pass that has changed it. */
export type Observer = (pass: string, region: Region) => void;

/** The passes that have been seen to leave each region as it is. */
const fixedPoints = new WeakMap<Region, Set<Pass>>();

function demand(forms: readonly Form[], region: Region, who: string): void {
  const missing = forms.find((form) => !FORMS[form](region));
  if (missing) throw new Error(`invalid IR: it is not ${missing}, as ${who}`);
}

function apply(pass: Pass, region: Region, observe: Observer | undefined): Region {
  const idle = fixedPoints.get(region) ?? new Set();
  if (idle.has(pass)) return region;
  if (observe) demand(pass.needs, region, `${pass.name} needs`);
  const result = pass(region);
  if (result === region) fixedPoints.set(region, idle.add(pass));
  else if (observe) {
    observe(pass.name, result);
    verify(result);
  }
  return result;
}

/** With an observer, as in tests, the contract of each pass and stage is checked. Without one, only the result is verified. */
export function run(stages: readonly Stage[], start: Region, observe?: Observer): Region {
  let region = start;
  for (const { steps, gives } of stages) {
    for (const step of steps) {
      const [pass, ...cleanup] = typeof step === "function" ? [step] : step;
      const changed = apply(pass, region, observe);
      if (changed !== region) region = cleanup.reduce((it, next) => apply(next, it, observe), changed);
    }
    if (observe) demand(gives, region, "its stage promises");
  }
  verify(region);
  return region;
}
