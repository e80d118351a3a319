// The Mersenne Twister MT19937 of Matsumoto and Nishimura.

import type { Count } from "../dynamic/engine/kernel.js";

/** Continues the 624 words of state at `at` by `count` more, so that the last 624 are the new state. The outputs go to `to`. */
export function twist(words: Int32Array, outputs: Int32Array, at: Count, to: Count, count: Count): void {
  for (let n = 0; n < count; n++) {
    const joined = (words[at + n]! & -0x80000000) | (words[at + n + 1]! & 0x7fffffff);
    const word = words[at + n + 397]! ^ (joined >>> 1) ^ (((joined << 31) >> 31) & -0x66f74f21);
    words[at + n + 624] = word;
    const first = word ^ (word >>> 11);
    const second = first ^ ((first << 7) & -0x62d3a980);
    const third = second ^ ((second << 15) & -0x103a0000);
    outputs[to + n] = third ^ (third >>> 18);
  }
}
