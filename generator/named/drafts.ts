import type { Draft, Offer } from "../output/assemble.js";
import { arraysOf, asTypes, classesOf, ranksUpTo, runtime } from "../classes/links.js";
import { fromTemplate } from "../output/render.js";
import type { NamedArray } from "./declarations.js";
import { namedArrayModel, namedViewsModel } from "./model.js";

const VIEWS = "named-views.ts";

/** The files of the named arrays, and what the index exports of them. */
export function namedDrafts(arrays: readonly NamedArray[], highest: number): { drafts: Draft[]; exports: Offer[] } {
  if (arrays.length === 0) return { drafts: [], exports: [] };
  const ranks = ranksUpTo(Math.max(...arrays.map(({ axes }) => axes.length)));
  const kinds = ["NamedArray", "NamedView", "ReadonlyNamedView"];
  const drafts = [
    fromTemplate(VIEWS, "named-views", { ...namedViewsModel(ranks), highest }, [
      runtime,
      ...ranks.map(arraysOf).map(asTypes),
    ]),
  ];
  const exports: Offer[] = [
    { ...runtime, values: [], types: ["Index"] },
    { from: VIEWS, types: ranks.flatMap((rank) => kinds.map((kind) => `${kind}${rank}D`)) },
  ];
  for (const array of arrays) {
    const path = `named/${array.name}.ts`;
    const rank = array.axes.length;
    // Whole modules are imported, so that users' names can collide with few of ours.
    const namespaces = [
      { from: runtime.from, name: "runtime", isTypeOnly: false },
      { from: arraysOf(rank).from, name: "plain", isTypeOnly: true },
      { from: classesOf(rank).from, name: "classes", isTypeOnly: false },
      { from: VIEWS, name: "named", isTypeOnly: true },
    ];
    drafts.push({ ...fromTemplate(path, "named-array", namedArrayModel(array), []), namespaces });
    exports.push({ from: path, values: [array.name] });
  }
  return { drafts, exports };
}
