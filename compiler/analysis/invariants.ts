import type { Block, Variable } from "../ir/nodes.js";
import { nodesIn, statementsIn } from "../ir/rewrite.js";
import { declaredIn, hasLoop, isLoop } from "./effects.js";

/** The scalars that are computed before an innermost loop with branches, and used in it. */
export function invariantsUnderBranches(body: Block): Set<Variable> {
  const loops = statementsIn(body).filter(
    (it) => isLoop(it) && "body" in it && !hasLoop(it.body) && !(it.kind === "for" && it.copy),
  );
  const branching = loops.filter((loop) => statementsIn([loop]).some(({ kind }) => kind === "check" || kind === "if"));
  return new Set(
    branching.flatMap((loop) => {
      const own = declaredIn([loop]);
      return nodesIn([loop]).filter(
        (it): it is Variable => it.kind === "variable" && !it.isMutable && !it.lanes && !own.has(it),
      );
    }),
  );
}
