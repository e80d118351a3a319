// Times contenders against each other, checks that they agree, and collects the rows of the table.

const onOldNode = Number.parseInt(process.versions.node) < 24;

/** A target that differs between Node 20 and Node 24. */
export const byNode = (node20, node24) => (onOldNode ? node20 : node24);

/** Repeatable test data. boost.cpp has the same formula. */
export const sample = (n) => (n * 31 + (n >> 7)) % 251;

/** A sum that depends on the order of the values. boost.cpp has the same formula. */
export function checksum(values) {
  let sum = 0;
  for (let n = 0; n < values.length; n++) sum += Number(values[n]) * ((n % 13) + 1);
  return sum;
}

export function sampled(Storage, length) {
  const data = new Storage(length);
  for (let n = 0; n < length; n++) data[n] = sample(n);
  return data;
}

function time(run) {
  const start = performance.now();
  run();
  return performance.now() - start;
}

const WARM_UP_RUNS = 6;
const ROUNDS = 15;
/** A contender that has used this many milliseconds runs no more rounds. */
const PATIENCE = 1200;

/**
 * The best time of each contender, in milliseconds. They take turns, so that a busy spell of the
 * machine hits them all. `result` reads what a contender's first run gave, and all must agree.
 * One that was timed elsewhere gives `ms` instead of `run`.
 */
export function race(workload, contenders) {
  const entries = Object.entries(contenders).filter(([, contender]) => contender);
  const best = {};
  const spent = {};
  let expected;
  for (const [name, { run, ms, result = (value) => value, tolerance = 0 }] of entries) {
    let value;
    best[name] = ms ?? time(() => (value = run()));
    spent[name] = run ? best[name] : Infinity;
    const actual = result(value);
    expected ??= actual;
    if (!(Math.abs(actual - expected) <= tolerance * Math.abs(expected))) {
      throw new Error(`${workload}: ${name} gave ${actual}, but ${entries[0][0]} gave ${expected}`);
    }
  }
  for (let round = 0; round < WARM_UP_RUNS + ROUNDS; round++) {
    for (const [name, { run }] of entries) {
      if (spent[name] > PATIENCE) continue;
      const ms = time(run);
      spent[name] += ms;
      best[name] = Math.min(best[name], ms);
    }
  }
  return best;
}

const digits = (value) => (Math.abs(value) >= 100 ? value.toFixed(0) : value.toPrecision(3));

/**
 * Rows of the table for measured `values`, as multiples of the first. `targets` gives the most that a
 * contender may cost: a multiple of the first, or `{ other: multiple }`.
 */
export function rowsOf(workload, values, targets = {}, unit = "ms", scale = 1) {
  const [baseline] = Object.keys(values);
  return Object.entries(values).map(([name, value], n) => {
    const target = targets[name] ?? {};
    const limits = Object.entries(typeof target === "number" ? { [baseline]: target } : target);
    const verdicts = limits.map(([other, most]) => {
      const ratio = value / values[other];
      const against = other === baseline ? "" : ` ${other} (${ratio.toFixed(2)})`;
      return `≤ ${most}×${against} ${ratio <= most ? "met" : "MISSED"}`;
    });
    const ratio = value / values[baseline];
    const shown = `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
    return [n === 0 ? workload : "", name, `${digits(value * scale)} ${unit}`, shown, verdicts.join("; ")];
  });
}

/** Races the contenders, and gives their rows. With `calls`, times are for one call of that many. */
export function compare(workload, contenders, targets, calls) {
  const times = race(workload, contenders);
  return calls ? rowsOf(workload, times, targets, "ns", 1e6 / calls) : rowsOf(workload, times, targets);
}

/** A row for a measurement that has no baseline, and may have an absolute limit. */
export function limitRow(workload, name, value, unit, most) {
  const verdict = most ? `≤ ${most} ${unit} ${value <= most ? "met" : "MISSED"}` : "";
  return [workload, name, `${digits(value)} ${unit}`, "", verdict];
}

/** Adds to each row the note that `notes` has for its contender. */
export const withNotes = (rows, notes) => rows.map((row) => [...row, notes[row[1]] ?? ""]);

/** A row for the geometric mean of `ratios`. The target is for all `wanted` cases, so a mean of fewer gets no verdict. */
export function meanRow(workload, name, ratios, wanted, most) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const verdict = most && ratios.length === wanted ? `≤ ${+most.toFixed(3)}× ${mean <= most ? "met" : "MISSED"}` : "";
  return [workload, name, `${mean.toFixed(2)}×`, "", verdict, `${ratios.length} of ${wanted} cases`];
}

/** A row for the largest of some `[case, ratio]` pairs. */
export function worstRow(workload, name, ratios, most) {
  const [worst, ratio] = ratios.reduce((a, b) => (b[1] > a[1] ? b : a));
  return [workload, name, `${ratio.toFixed(2)}× (${worst})`, "", `≤ ${most}× ${ratio <= most ? "met" : "MISSED"}`];
}

export const FAILED = "FAILED";

/** The rows that `measure` gives. If it throws, the error is printed and gets a row, so that other cases still run. */
export async function rowsOrFailure(workload, measure) {
  try {
    return await measure();
  } catch (error) {
    console.error(`${workload}: ${error.message}`);
    return [[workload, "", "", "", FAILED, error.message.split("\n")[0].slice(0, 100)]];
  }
}
