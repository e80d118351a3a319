// The process of one contender: contender.js CASES MAKER [PROGRAM]
// The export MAKER of the bundle CASES makes the case, whose steps run on the bundle PROGRAM, or else on its flat twin.
// Under race.js it answers messages. Run alone, as for a profile, it takes steps for two seconds.
import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import { lastBackend } from "rankwise";

const [casesFile, maker, programFile] = process.argv.slice(2);
const subject = (await import(pathToFileURL(casesFile)))[maker]();
const program = programFile && (await import(pathToFileURL(programFile)));

/** The least milliseconds that one of `steps` steps took. */
function time(steps) {
  let best = Infinity;
  for (let n = 0; n < steps; n++) {
    const start = performance.now();
    if (program) subject.run(program);
    else subject.flat();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** A hash of the bits of the result. One that is empty, all zero or has a NaN would let wrong code pass. */
function report() {
  const values = Float64Array.from(program ? subject.result() : subject.flatResult());
  if (values.every((value) => value === 0)) throw new Error("The result is empty or all zero.");
  if (values.some(Number.isNaN)) throw new Error("The result has a NaN.");
  return { digest: createHash("sha256").update(values).digest("hex"), backend: lastBackend() };
}

if (process.send) {
  process.on("message", ({ steps }) => process.send(steps ? time(steps) : report()));
  process.send("ready");
} else {
  let best = Infinity;
  for (const until = performance.now() + 2000; performance.now() < until;) best = Math.min(best, time(1));
  console.log(`${best.toFixed(3)} ms a step, lastBackend() is ${report().backend}`);
}
