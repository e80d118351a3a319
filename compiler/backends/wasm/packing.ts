// Writes the text that src/runtime/kernels/packing.ts describes and reads.

import { DIGITS, GET, LAST_DIGITS, RECENT, TEE } from "../../../src/runtime/kernels/packing.js";

function spell(number: number): string {
  const others = DIGITS.length - LAST_DIGITS;
  let text = DIGITS[number % LAST_DIGITS]!;
  for (let high = Math.floor(number / LAST_DIGITS); high > 0; high = Math.floor((high - 1) / others))
    text = DIGITS[LAST_DIGITS + ((high - 1) % others)]! + text;
  return text;
}

/** The bytes must not end in the middle of what looks like a local, as those of a module never do. */
export function pack(bytes: Uint8Array): string {
  const [numbers, recent]: [number[], number[]] = [[], []];
  let got = 0;
  for (let at = 0; at < bytes.length; at++) {
    const opcode = bytes[at]!;
    numbers.push(opcode);
    if (opcode < GET || opcode > TEE) continue;
    const first = bytes[++at]!;
    const local = first > 127 ? (first & 127) | ((bytes[++at]! + 1) << 7) : first;
    if (opcode > GET) {
      const step = local - (recent[0] ?? 0);
      numbers.push((step << 1) ^ (step >> 31));
      if (recent.unshift(local) > RECENT) recent.pop();
    } else if (recent.includes(local)) numbers.push(recent.indexOf(local));
    else {
      numbers.push(local === got + 1 ? RECENT : RECENT + 1 + local);
      got = local;
    }
  }
  return numbers.map(spell).join("");
}
