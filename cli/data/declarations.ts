import { GeneratorError } from "../../generator/errors.js";
import { declarationProblems, type ArrayConfig } from "../../generator/named/declarations.js";
import { opened } from "./contents.js";

/** A named array for each array of a file that can be one, with its dtype, order and extents. */
export async function declarationsFrom(file: string): Promise<Record<string, ArrayConfig>> {
  const declared: Record<string, ArrayConfig> = {};
  for (const content of (await opened(file)).contents) {
    const info = await (async () => content.info())().catch(() => undefined);
    if (!info || info.shape.length === 0) continue;
    const array = {
      dtype: info.dtype,
      order: info.order,
      axes: info.shape.map((extent, axis) => ({ name: `axis${axis}`, extent })),
    };
    const words = content.name.slice(0, 60).match(/[A-Za-z0-9]+/g) ?? [];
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
