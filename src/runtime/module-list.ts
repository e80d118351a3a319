// Modules of WebAssembly that a bundle takes or leaves together, such as the loops of one operation for each dtype, as one text.
//
// Each is packed, and a space parts it from the next. They are much alike, so a long passage that the text already has is a
// quote: `'` and four digits in base 36, which tell where it starts and how long it is. compiler/standalone.ts writes the text.

import { unpack } from "./kernels/packing.js";

/** A quote is its start times this, plus its length. */
export const QUOTE_LENGTHS = 128;

/** Gives the bytes of the module at a place in the list, as characters. */
export function moduleAt(list: string, place: number): string {
  const quoted = (_: string, digits: string): string => {
    const quote = parseInt(digits, 36);
    return list.slice(quote / QUOTE_LENGTHS).slice(0, quote % QUOTE_LENGTHS);
  };
  return unpack(list.split(" ")[place]!.replace(/'(....)/g, quoted));
}
