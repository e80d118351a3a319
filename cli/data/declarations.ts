import { basename, extname } from "node:path";
import { GeneratorError } from "../../generator/errors.js";
import { declarationProblems, type ArrayConfig } from "../../generator/named/declarations.js";
import type { Scanned } from "../../src/npy/node/scan.js";
import { withArrays } from "./contents.js";

/** What an array holds, unless it cannot be read. */
function described(array: Scanned): (ReturnType<Scanned["info"]> & Pick<Scanned, "name">)[] {
  try {
    return [{ ...array.info(), name: array.name }];
  } catch {
    return [];
  }
}

/** A named array for each array of a file that can be one, with its dtype, order and extents. */
export function declarationsFrom(file: string): Record<string, ArrayConfig> {
  const declared: Record<string, ArrayConfig> = {};
  for (const info of withArrays(file, ({ arrays }) => arrays.flatMap(described))) {
    if (info.shape.length === 0) continue;
    const array = {
      dtype: info.dtype,
      order: info.order,
      axes: info.shape.map((extent, axis) => ({ name: `axis${axis}`, extent })),
    };
    const words = (info.name ?? basename(file, extname(file))).slice(0, 60).match(/[A-Za-z0-9]+/g) ?? [];
    const wanted = words
      .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
      .join("")
      .replace(/^(?![A-Z])/, "Data");
    const isFree = (name: string): boolean =>
      !(name in declared) && !declarationProblems({ ...declared, [name]: array }).some(({ part }) => part === "key");
    let name = wanted;
    for (let n = 2; !isFree(name); n++) name = `${wanted}_${n}`;
    declared[name] = array;
  }
  if (Object.keys(declared).length === 0)
    throw new GeneratorError(`${file} holds no array of rank 1 or more that a dtype can hold`);
  return declared;
}
