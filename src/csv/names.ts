// How a name is spelt in a file.
// A spreadsheet takes a cell that starts with some characters for a formula. An apostrophe before those makes it text.

/** Any place where a program might start a cell, with another delimiter than ours too. */
const START = String.raw`(^|[,;|\t\r\n])`;
const FORMULA = String.raw`(?=['"\s]{0,256}[=+\-@＝＋－＠]|['"\s]{257})`;

export const defused = (name: string): string => name.replace(new RegExp(START + FORMULA, "g"), "$1'");

export const restored = (name: string): string => name.replace(new RegExp(`${START}'${FORMULA}`, "g"), "$1");

export const quoted = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;

export const needsQuotes = (name: string, delimiter: string): boolean =>
  /["\s,;|]/.test(name) || name.includes(delimiter);
