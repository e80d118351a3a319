// The stream of one generator, and the numbers that are made of its words. Users rely on every bit here: none may change.

import { Workspace } from "../dynamic/engine/workspace.js";
import { twist } from "./generated/kernels.js";

const STATE = 624;
/** The words that are made at once grow to this many, so that a generator which draws few is cheap. */
const MOST_WORDS = 8 * STATE;

const mixed = (word: number, factor: number): number => Math.imul(word ^ (word >>> 30), factor);

/** The two ways of seeding that the algorithm's authors give: by one word, and by several. */
function stateFor(key: readonly number[]): Int32Array {
  const state = new Int32Array(STATE);
  state[0] = key.length === 1 ? key[0]! : 19650218;
  for (let n = 1; n < STATE; n++) state[n] = mixed(state[n - 1]!, 1812433253) + n;
  if (key.length === 1) return state;
  const keyed = Math.max(STATE, key.length);
  for (let step = 0; step < keyed + STATE - 1; step++) {
    const [n, k] = [1 + (step % (STATE - 1)), step % key.length];
    const word = state[n]! ^ mixed(state[n - 1]!, step < keyed ? 1664525 : 1566083941);
    state[n] = step < keyed ? word + key[k]! + k : word - n;
    if (n === STATE - 1) state[0] = state[n];
  }
  state[0] = 1 << 31;
  return state;
}

/** The logarithm of a number from 2⁻¹⁰⁶ up to 1, within 2 ulp. `Math.log` may differ from engine to engine. */
export function logOfShare(share: number): number {
  let [scaled, halvings] = [share, 0];
  for (; scaled < 2 ** -30; halvings += 30) scaled *= 2 ** 30;
  const shift = Math.clz32(scaled * (Math.SQRT2 * 2 ** 30)) - 1;
  const excess = scaled * (1 << shift) - 1;
  const s = excess / (excess + 2);
  const z = s * s;
  const tail = 2 / 13 + z * (2 / 15 + z * (2 / 17 + z * (2 / 19 + z * (2 / 21))));
  const series = z * (2 / 3 + z * (2 / 5 + z * (2 / 7 + z * (2 / 9 + z * (2 / 11 + z * tail)))));
  return excess - s * (excess - series) - (halvings + shift) * Math.LN2;
}

export class Stream {
  private readonly state: Int32Array;
  private words = new Int32Array(0);
  private used = 0;
  /** Normal numbers come in pairs. NaN is none. */
  private second = NaN;

  constructor(key: readonly number[]) {
    this.state = stateFor(key);
  }

  /** The bits of the next word, as an int32. */
  word(): number {
    if (this.used === this.words.length) this.refill();
    return this.words[this.used++]!;
  }

  /** A multiple of 2⁻⁵³, from 0 up to 1. */
  share(): number {
    return ((this.word() >>> 5) * 67108864 + (this.word() >>> 6)) / 9007199254740992;
  }

  /** By Marsaglia's polar method. */
  normal(): number {
    const held = this.second;
    this.second = NaN;
    if (held === held) return held;
    for (;;) {
      const x = 2 * this.share() - 1;
      const y = 2 * this.share() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * logOfShare(square)) / square);
      this.second = factor * x;
      return factor * y;
    }
  }

  /** An integer from 0 to `most`, which is below 2⁵³. It draws so many bits until they are no more than that. */
  upTo(most: number): number {
    if (most === 0) return 0;
    const isLong = most >= 2 ** 32;
    const mask = -1 >>> Math.clz32(isLong ? most / 2 ** 32 : most);
    for (;;) {
      const high = (this.word() & mask) >>> 0;
      const value = isLong ? high * 2 ** 32 + (this.word() >>> 0) : high;
      if (value <= most) return value;
    }
  }

  private refill(): void {
    const count = Math.min(MOST_WORDS, this.words.length + STATE);
    const workspace = new Workspace(count + STATE, count);
    const [at, to] = [2 * workspace.take((STATE + count) / 2), 2 * workspace.take(count / 2)];
    workspace.ints.set(this.state, at);
    workspace.call(twist, at, to, count);
    this.state.set(workspace.ints.subarray(at + count, at + count + STATE));
    if (count > this.words.length) this.words = new Int32Array(count);
    this.words.set(workspace.ints.subarray(to, to + count));
    this.used = 0;
  }
}
