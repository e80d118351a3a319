// Users' text, made safe for the places where generated code holds it.

/** Characters that end a line, hide, or reorder what an editor shows. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069\ufeff]/gu;

/** Text as a string literal. */
export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Text as the key of a member of a type. */
export function memberKey(text: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(text) ? text : stringLiteral(text);
}

/** Text as a JSDoc comment, in which it can neither end the comment nor start a tag. Editors show the entities as characters. */
export function docComment(text: string): string {
  const safe = text.replaceAll("*/", "*&#47;").replace(/(?<!\w)@|@(?=internal)/g, "&#64;");
  const lines = safe.trim().split(/\r\n?|[\n\u2028\u2029]/);
  return ["/**", ...lines.map((line) => ` * ${line.replace(UNSAFE, " ")}`.trimEnd()), " */"].join("\n");
}

/** The words of a text, as a short way to write a long list of names. */
export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}
