// The cheapest edits that turn one text into another, for showing a typist's mistakes.
import { Array2D, range } from "rankwise";

const Edit = { Keep: 0, Replace: 1, Insert: 2, Delete: 3, Swap: 4 } as const;

export interface Costs {
  insert: number;
  remove: number;
  replace: number;
  swap: number;
  wrongCase: number;
}

const DEFAULT_COSTS: Costs = { insert: 3, remove: 3, replace: 4, swap: 2, wrongCase: 1 };

const lowerCase = (code: number): number => (code >= 65 && code <= 90 ? code + 32 : code);

function replacementCost(a: number, b: number, costs: Costs): number {
  if (a === b) return 0;
  return lowerCase(a) === lowerCase(b) ? costs.wrongCase : costs.replace;
}

/** The script has a character for each edit: "=" keeps, "~" replaces, "+" inserts, "-" deletes and "x" swaps two. */
export function diff(before: string, after: string, overrides: Partial<Costs> = {}) {
  const costs = { ...DEFAULT_COSTS, ...overrides };
  // Index -1 stands for the empty prefix, so that i and j are positions in the texts.
  const extents = [range(-1, before.length), range(-1, after.length)] as const;
  const total = Array2D.zeros(extents, { dtype: "int32" });
  const edits = Array2D.zeros(extents, { dtype: "uint8" });

  for (let i = 0; i < before.length; i++) {
    total.set(i, -1, (i + 1) * costs.remove);
    edits.set(i, -1, Edit.Delete);
  }
  for (let j = 0; j < after.length; j++) {
    total.set(-1, j, (j + 1) * costs.insert);
    edits.set(-1, j, Edit.Insert);
  }

  for (let i = 0; i < before.length; i++) {
    for (let j = 0; j < after.length; j++) {
      let best = total.get(i - 1, j - 1) + replacementCost(before.charCodeAt(i), after.charCodeAt(j), costs);
      let edit: number = before[i] === after[j] ? Edit.Keep : Edit.Replace;
      const consider = (cost: number, candidate: number) => {
        if (cost < best) [best, edit] = [cost, candidate];
      };
      consider(total.get(i, j - 1) + costs.insert, Edit.Insert);
      consider(total.get(i - 1, j) + costs.remove, Edit.Delete);
      if (i > 0 && j > 0 && before[i] === after[j - 1] && before[i - 1] === after[j]) {
        consider(total.get(i - 2, j - 2) + costs.swap, Edit.Swap);
      }
      total.set(i, j, best);
      edits.set(i, j, edit);
    }
  }

  let script = "";
  let i = before.length - 1;
  let j = after.length - 1;
  const cost = total.get(i, j);
  while (i >= 0 || j >= 0) {
    const edit = edits.get(i, j);
    script = "=~+-x"[edit] + script;
    switch (edit) {
      case Edit.Insert:
        j--;
        break;
      case Edit.Delete:
        i--;
        break;
      case Edit.Swap:
        i -= 2;
        j -= 2;
        break;
      default:
        i--;
        j--;
    }
  }
  return { cost, script };
}
