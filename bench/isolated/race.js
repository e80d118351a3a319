// Races contenders that each have a process to themselves, so that the engine learns nothing of one from another.
// One process can be unlucky for its whole life, in its core, its memory or its optimised code. So a race has
// several heats, each with new processes.
import { start } from "./child.js";

const MOST_HEATS = 3;
/** Noise only ever adds time, so a best time is believed once another heat has come within this factor of it. */
const AGREEMENT = 1.04;

const WARM_UP_ROUNDS = 2;
/** After its least rounds, a heat goes on until it has lasted `ms`. */
const ROUNDS = { least: 5, most: 22, ms: 600 };
/** Short steps come in bursts of about `ms`, since the first after a pause meets a cold cache. */
const BURST = { ms: 8, mostSteps: 8 };
/** A contender this many times slower than the baseline is far from any target, and leaves once it has used `ms`. */
const FAR_BEHIND = { ratio: 2.5, ms: 1000 };

/** `heats` holds a contender's best time in each. */
const bestOf = ({ heats }) => Math.min(...heats);

const isSettled = (it) => it.left || it.heats.filter((ms) => ms <= AGREEMENT * bestOf(it)).length >= 2;

async function ask({ name, child }, message) {
  try {
    return await child.reply(message);
  } catch (error) {
    throw new Error(`${name}: ${error.message}`, { cause: error });
  }
}

/** All of `contenders` have taken as many steps as `baseline`, so they must hold the same bits. */
async function check(baseline, contenders) {
  if (contenders.length === 0) return;
  const { digest } = await ask(baseline, { steps: 0 });
  for (const contender of contenders) {
    const report = await ask(contender, { steps: 0 });
    if (report.digest !== digest) throw new Error(`${contender.name} gave other bits than ${baseline.name}`);
    contender.backend = report.backend;
  }
}

/** Gives each contender a turn, and returns their times. The order rotates, so nobody always follows the same rival. */
async function runRound(contenders, round, steps) {
  const times = [];
  for (const turn of contenders.keys()) {
    const n = (turn + round) % contenders.length;
    times[n] = await ask(contenders[n], { steps });
    contenders[n].spent += times[n] * steps;
  }
  return times;
}

async function runRounds([baseline, ...others], heat) {
  let steps = 1;
  for (let round = 0; round < WARM_UP_ROUNDS; round++) {
    const [ms] = await runRound([baseline, ...others], round, steps);
    steps = Math.min(BURST.mostSteps, Math.ceil(BURST.ms / ms));
    if (round === 0) await check(baseline, others);
  }

  const until = performance.now() + ROUNDS.ms;
  for (let round = 0; round < ROUNDS.most && others.length > 0; round++) {
    if (round >= ROUNDS.least && performance.now() > until) break;
    const racing = [baseline, ...others];
    const times = await runRound(racing, round, steps);
    racing.forEach(({ heats }, n) => (heats[heat] = Math.min(heats[heat] ?? Infinity, times[n])));
    if (round === 0) continue;

    for (const it of others) it.left = it.spent > FAR_BEHIND.ms && bestOf(it) > FAR_BEHIND.ratio * bestOf(baseline);
    await check(
      baseline,
      others.filter(({ left }) => left),
    );
    others = others.filter(({ left }) => !left);
  }
  await check(baseline, others);
}

async function runHeat(contenders, heat) {
  for (const contender of contenders) contender.child = start("isolated/contender.js", contender.args);
  try {
    await Promise.all(contenders.map((contender) => ask(contender)));
    await runRounds(contenders, heat);
  } finally {
    await Promise.all(contenders.map(({ child }) => child.stop()));
  }
}

/**
 * The best milliseconds of a step, and a note, for each contender. `programs` gives each one's bundle, or null for the
 * flat twin, and the first is the baseline. One process runs at a time. Throws if any result differs in any bit.
 */
export async function raceApart(casesFile, maker, programs) {
  const contenders = Object.entries(programs).map(([name, program]) => {
    return { name, args: [casesFile, maker, ...(program ? [program] : [])], heats: [], spent: 0, left: false };
  });
  for (let heat = 0; heat < MOST_HEATS; heat++) {
    const racing = contenders.filter(({ left }) => !left);
    if (racing.length < 2 || racing.every(isSettled)) break;
    await runHeat(racing, heat);
  }
  const noteOf = (it) => [it.backend, it.heats.length > 1 && !isSettled(it) && "noisy"].filter(Boolean).join(", ");
  const byName = (valueOf) => Object.fromEntries(contenders.map((it) => [it.name, valueOf(it)]));
  return { times: byName(bestOf), notes: byName(noteOf) };
}
