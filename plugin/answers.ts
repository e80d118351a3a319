// A record of what the bundler told a compilation.

import type { Questions } from "./bundler.js";
import { hashOf } from "./cache.js";

export type Answer = readonly [question: keyof Questions, hash: string, ...given: (string | null)[]];

type Ask = (...given: (string | null)[]) => Promise<unknown>;

const hashOfAnswer = (answer: unknown): string => hashOf(JSON.stringify(answer));

/** The same questions. Each is asked once, and its answer is added to `answers`. */
export function recording(questions: Questions, answers: Answer[]): Questions {
  const asked = new Map<string, Promise<unknown>>();
  const recorded =
    (question: keyof Questions): Ask =>
    (...given) => {
      const key = JSON.stringify([question, ...given.slice(0, 2)]);
      const note = (answer: unknown): unknown => (answers.push([question, hashOfAnswer(answer), ...given]), answer);
      if (!asked.has(key)) asked.set(key, (questions[question] as Ask)(...given).then(note));
      return asked.get(key)!;
    };
  return {
    resolve: recorded("resolve"),
    rewritesOf: recorded("rewritesOf"),
    isBundled: recorded("isBundled"),
  } as Questions;
}

/** They are asked in order, since a later question may be about a file that an earlier answer led to. */
export async function stillHold(answers: readonly Answer[], questions: Questions): Promise<boolean> {
  for (const [question, hash, ...given] of answers)
    if (hashOfAnswer(await (questions[question] as Ask)(...given)) !== hash) return false;
  return true;
}
