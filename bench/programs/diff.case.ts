import type { Case } from "../yardstick/programs/lib/case.js";
import { chance, randomInt, setSeed } from "./lib/random.js";

const codesOf = (text: string) => Uint16Array.from(text, (character) => character.charCodeAt(0));
const lowerCase = (code: number) => (code >= 65 && code <= 90 ? code + 32 : code);

function flat(
  before: string,
  after: string,
  insert: number,
  remove: number,
  replace: number,
  swap: number,
  wrongCase: number,
) {
  const a = codesOf(before),
    b = codesOf(after),
    h = a.length + 1,
    w = b.length + 1;
  const total = new Int32Array(h * w),
    edits = new Uint8Array(h * w);
  for (let i = 1; i < h; i++) {
    total[i * w] = i * remove;
    edits[i * w] = 3;
  }
  for (let j = 1; j < w; j++) {
    total[j] = j * insert;
    edits[j] = 2;
  }
  for (let i = 0; i < a.length; i++) {
    const code = a[i],
      lower = lowerCase(code),
      previous = i > 0 ? a[i - 1] : -1;
    for (let j = 0, c = (i + 1) * w + 1; j < b.length; j++, c++) {
      const other = b[j],
        inserted = total[c - 1] + insert,
        removed = total[c - w] + remove;
      let best = total[c - w - 1],
        edit = 0;
      if (code !== other) {
        best += lower === lowerCase(other) ? wrongCase : replace;
        edit = 1;
      }
      if (inserted < best) {
        best = inserted;
        edit = 2;
      }
      if (removed < best) {
        best = removed;
        edit = 3;
      }
      if (previous === other && j > 0 && code === b[j - 1]) {
        const swapped = total[c - 2 * w - 2] + swap;
        if (swapped < best) {
          best = swapped;
          edit = 4;
        }
      }
      total[c] = best;
      edits[c] = edit;
    }
  }
  const back = [w + 1, w + 1, 1, w, 2 * w + 2];
  let script = "";
  for (let c = h * w - 1; c > 0; c -= back[edits[c]]) script = "=~+-x"[edits[c]] + script;
  return { cost: total[h * w - 1], script };
}

const WORDS = "the tide came in over flat sand and left small pools where Crabs wait for Night to fall".split(" ");

function mistype(word: string): string {
  const at = randomInt(word.length - 1),
    [head, x, y, tail] = [word.slice(0, at), word[at], word[at + 1], word.slice(at + 2)];
  return head + [y + x, y, x + x + y, "q" + y, x.toUpperCase() + y][randomInt(5)] + tail;
}

export function make(): Case<typeof import("./diff.js")> {
  setSeed(17);
  const words = Array.from({ length: 380 }, () => WORDS[randomInt(WORDS.length)]);
  const before = words.join(" "),
    after = words.map((word) => (chance(0.3) ? mistype(word) : word)).join(" ");
  let a = { cost: 0, script: "" },
    b = a;
  return {
    run(m) {
      a = m.diff(before, after, { replace: 5 });
    },
    flat() {
      b = flat(before, after, 3, 3, 5, 2, 1);
    },
    result: () => [a.cost, ...codesOf(a.script)],
    flatResult: () => [b.cost, ...codesOf(b.script)],
  };
}
