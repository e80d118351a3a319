// The options that reading and writing share.

import { choiceOf } from "../dynamic/arguments.js";
import { invalidArgument } from "../runtime/errors.js";
import type { Mark } from "./numerals.js";

/** How cells and numbers are written. */
export interface DialectOptions {
  /** The one character between cells. */
  readonly delimiter?: string | undefined;
  /** The decimal mark. */
  readonly decimal?: "." | "," | undefined;
}

export function delimiterOf({ delimiter }: DialectOptions): string | undefined {
  if (
    delimiter === undefined ||
    (typeof delimiter === "string" && /^[^\p{L}\p{N}\p{Cs}.+\-"'\r\n\ufeff]$/u.test(delimiter))
  )
    return delimiter;
  throw invalidArgument("one character as the delimiter, and none that numbers or quotes use", delimiter);
}

export const markOf = ({ decimal }: DialectOptions): Mark | undefined =>
  decimal === undefined ? decimal : choiceOf("decimal", decimal, [".", ","]);
