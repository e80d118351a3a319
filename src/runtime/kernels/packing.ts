// A module of WebAssembly as text that gzip can shrink: to about half of what it makes of base 64.
//
// The text is a list of numbers. Most are bytes. After the opcode of `local.get`, `local.set` or `local.tee`, the number
// tells the local relative to the last ones, so that the copies of a loop look alike. Those three bytes are treated so
// wherever they stand, so neither side has to parse the module. compiler/backends/wasm/packing.ts writes the text.

/** No tool escapes these characters. A number ends with one of the first `LAST_DIGITS`, and any others come before it. */
export const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#%&()*+,-.:;=>?@[]^_{|}~";
export const LAST_DIGITS = 72;

export const [GET, TEE] = [0x20, 0x22];

/** A `local.get` names one of so many locals that were set last by its age. */
export const RECENT = 12;

/** Gives the bytes as characters. */
export function unpack(text: string): string {
  const recent: number[] = [];
  let [bytes, high, opcode, got] = ["", 0, 0, 0];
  for (const digit of text) {
    const place = DIGITS.indexOf(digit);
    if (place >= LAST_DIGITS) {
      high = high * (DIGITS.length - LAST_DIGITS) + place - LAST_DIGITS + 1;
      continue;
    }
    const number = high * LAST_DIGITS + place;
    high = 0;
    if (opcode < GET || opcode > TEE) {
      bytes += String.fromCharCode((opcode = number));
      continue;
    }
    // For a `set`, odd numbers count down from the last one. For a `get`, `RECENT` means the next after the last.
    const local =
      opcode > GET
        ? (recent[0] ?? 0) + ((number >> 1) ^ -(number & 1))
        : number < RECENT
          ? recent[number]!
          : (got = number > RECENT ? number - RECENT - 1 : got + 1);
    if (opcode > GET && recent.unshift(local) > RECENT) recent.pop();
    bytes += local > 127 ? String.fromCharCode((local & 127) | 128, (local >> 7) - 1) : String.fromCharCode(local);
    opcode = 0;
  }
  return bytes;
}

/** A module is unpacked only if it runs. */
export const packed = (text: string) => (): string => unpack(text);
