// Unknown code under a flag keeps a loop out of WebAssembly only while the flag is on.
import { EACH, testTable } from "./table.ts";

const LOG = "const log: number[] = [], note = lie<(value: number) => void>((value: number) => log.push(value));";

const shapes = (flag) => ({
  "an if": `${LOG} const flag = lie<boolean>(${flag});
    ${EACH} { if (flag) note(i); out.set(i, j, a.get(i, j) * 2); } return log;`,
  "an if with an else": `${LOG} const flag = lie<boolean>(${flag});
    ${EACH} if (flag) note(i); else out.set(i, j, a.get(i, j) * 2); return log;`,
  "a comparison of a property": `${LOG} const options = lie<{ level: number }>({ level: ${flag ? 3 : 1} });
    ${EACH} { if (options.level > 2 && j === 0) note(i); out.set(i, j, a.get(i, j) * 2); } return log;`,
  "an operand after one that acts": `${LOG} const flag = lie<boolean>(${flag}); let count = 0;
    ${EACH} { count++ > 5 && flag && note(count); out.set(i, j, a.get(i, j) + count); } return log;`,
  "a helper": `const flag = lie<boolean>(${flag}); ${LOG}
    function check(value: number) { if (flag && value > 0) note(value); }
    ---
    ${EACH} { check(a.get(i, j)); check(j); out.set(i, j, a.get(i, j) * 2); } return log;`,
  "a callback that may be missing": `${LOG} const onRow = lie<typeof note | undefined>(${flag} ? note : undefined);
    ${EACH} { if (onRow && j === 0) onRow(i); out.set(i, j, a.get(i, j) * 2); } return log;`,
});

const named = (state, rows) =>
  Object.fromEntries(Object.entries(rows).map(([name, text]) => [`${name}, ${state}`, text]));

testTable({
  webassembly: named("off", shapes(false)),
  compiled: {
    ...named("on", shapes(true)),
    "a flag that the loop turns on": `${LOG} let flag = lie<boolean>(false);
      ${EACH} { if (flag) note(i); out.set(i, j, 1); flag = j === 3; } return log;`,
    "a flag that the loop turns on under another name": `${LOG} const options = { flag: false }, same = lie<typeof options>(options);
      ${EACH} { if (options.flag) note(i); out.set(i, j, 1); same.flag = j === 3; } return log;`,
    "a flag that other code turns on": `${LOG} let flag = lie<boolean>(false); const toggle = lie<() => void>(() => (flag = !flag));
      ${EACH} { if (flag) note(i); out.set(i, j, 1); toggle(); } return log;`,
    "a flag behind a getter": `${LOG} let reads = 0; const options = lie<{ flag: boolean }>({ get flag() { return ++reads > 4; } });
      ${EACH} { if (options.flag) note(i); out.set(i, j, 1); } return log;`,
  },
  either: {
    "a var that is declared under the flag": `${LOG} const flag = lie<boolean>(false);
      ${EACH} { if (flag) { var seen = i; note(i); } out.set(i, j, seen! ?? 7); } return log;`,
  },
});
