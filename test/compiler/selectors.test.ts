import { EACH, testTable } from "./table.ts";

testTable({
  webassembly: {
    rest: `${EACH} out.set(i, j, a.slice(rest, j).get(i) + a.slice(i, rest).get(j) + a.slice(i, rest, j));`,
    "fromEnd as an index": `${EACH} out.set(i, j, a.slice(fromEnd(i + 1), j) - a.slice(rest, fromEnd(1)).get(i));`,
    "fromEnd as an end": `for (let t = 0; t < 9; t++)
      for (let i = 0; i < h; i++) { const inner = a.slice(i, range(1, fromEnd(1))), back = a.slice(i, range(fromEnd(2), 0, -1));
      for (let j = 0; j < inner.size; j++) out.set(i, j, inner.get(j) - back.get(j)); }`,
    newAxis: `${EACH} out.set(i, j, a.slice(newAxis, rest, newAxis).get(0, i, j, 0) + a.slice(i, newAxis, j).get(0));`,
    "the call of indices": `${EACH} out.set(i, j, a[indices(range, j)].get(i) + a[indices(newAxis, rest, fromEnd(1))].get(0, i));`,
    "a chain with markers": `${EACH} out.set(i, j, a[indices[rest][j]].get(i) + a[indices[fromEnd(1)][j]]);`,
    "at and setAt": `${EACH} out.setAt([i, j], a.at([i, j]) * 2);`,
    "setAt with the index of an entry": `for (const [index, value] of a.entries()) out.setAt(index, value + 1);`,
  },
  compiled: {
    "markers on other bases": `const b = a.reindex([-2, 5]);
      ${EACH} out.set(i, j, b.slice(rest, fromEnd(j + 1)).get(i) + b.slice(range(fromEnd(h), fromEnd(0)), 5).get(i));`,
    "a view of a higher rank that is kept": `const kept: unknown[] = [];
      ${EACH} { out.set(i, j, 1); if (j === 0) kept.push(a.slice(newAxis, rest, newAxis)); } return kept;`,
    "a marker that is passed to a helper": `const pick = (from: Grid, which: ReturnType<typeof fromEnd>, j: number) => from.slice(which, j);
      ---
      ${EACH} out.set(i, j, pick(a, fromEnd(i + 1), j));`,
  },
  throws: {
    "fromEnd past the end": `${EACH} out.set(i, j, a.slice(fromEnd(h - 1 - i), j));`,
    "fromEnd before the start": `${EACH} out.set(i, j, a.slice(i, range(fromEnd(w + i), w)).size);`,
    "fromEnd of a fraction": `${EACH} out.set(i, j, a.slice(fromEnd(1 + i / 2), j));`,
    "rest twice": `${EACH} out.set(i, j, i > 1 ? lie<number>(a.slice(rest, rest)) : 1);`,
    "at outside": `${EACH} out.set(i, j, a.at([i + 1, j]));`,
    "setAt with a fraction": `${EACH} out.setAt([i, j + i / 2], 1);`,
  },
});
