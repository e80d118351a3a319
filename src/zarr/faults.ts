import { quoted, RankwiseRangeError, RankwiseTypeError, show } from "../runtime/errors.js";

/** The error for a damaged document or chunk. */
export function damaged(what: string, fault: string): RankwiseRangeError {
  return new RankwiseRangeError("INVALID_FILE", `${what} is damaged: ${fault}`);
}

/** The error for an array whose metadata asks for what cannot be done exactly. */
export function refused(action: "read" | "write", reason: string): RankwiseTypeError {
  return new RankwiseTypeError("INVALID_ARGUMENT", `cannot ${action} this Zarr array exactly: ${reason}`);
}

export const invalidSetting = (name: string, value: unknown): RankwiseRangeError =>
  damaged("the Zarr metadata", `its ${name} is ${show(value)}`);

/** A codec's failure. It is apart from the store's own errors, which pass through as they are. */
export class CodecFault extends Error {}

type Step = <Result>(name: string, action: () => Result | Promise<Result>) => Promise<Result>;

/** Makes what runs one step of a codec, which may be anyone's and throw anything. */
function guarded(explain: (name: string, message: string) => Error): Step {
  return async (name, action) => {
    try {
      return await action();
    } catch (error) {
      const isOurs = [CodecFault, RankwiseRangeError, RankwiseTypeError].some((Class) => error instanceof Class);
      throw isOurs ? error : explain(name, error instanceof Error ? error.message : String(error));
    }
  };
}

export const decoding = guarded((name, message) => new CodecFault(`${name} cannot decode it: ${message}`));
export const encoding = guarded((name, message) => refused("write", `its codec ${show(name)} says: ${message}`));

/** Works on one stored chunk, and names it if it turns out to be damaged. */
export async function onChunk<Result>(key: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof CodecFault ? damaged(`the Zarr chunk ${quoted(key)}`, error.message) : error;
  }
}
