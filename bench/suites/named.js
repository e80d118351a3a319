// Checked access on fully fixed named arrays, and the cost of checking literals against a long axis.
import { Array3D } from "rankwise";
import { byNode, checksum, compare, sampled } from "../harness.js";
import { copyOf } from "../peers.js";
import { generated } from "../project.js";
import { typeChecking } from "./size.js";

async function contenders(Class, Storage, shape, flatName, name, repeats) {
  const contender = async (loop, wrap) => {
    const run = (await copyOf("loops/named.js"))[loop];
    const data = sampled(Storage, shape[0] * shape[1] * shape[2]);
    const array = wrap(data);
    return {
      run: () => Array.from({ length: repeats }, () => run(array))[0],
      result: (value) => value ?? checksum(data),
    };
  };
  return {
    flat: await contender(flatName, (data) => data),
    Array3D: await contender(name, (data) => Array3D.wrap(data, shape)),
    named: await contender(name, (data) => Class.wrap(data)),
  };
}

export default async function* () {
  const { Chunk, Frame } = generated;
  const targets = { named: byNode({ Array3D: 1 }, { flat: 1.5, Array3D: 1 }) };
  yield compare(
    "Voxel faces, 64 chunks of 16×256×16",
    await contenders(Chunk, Uint16Array, [16, 256, 16], "flatExposed", "exposed", 64),
    targets,
  );
  yield compare(
    "RGBA luminance, 1080×1920",
    await contenders(Frame, Uint8Array, [1080, 1920, 4], "flatAlpha", "alpha", 1),
    targets,
  );

  const literals = (name, step) => {
    const calls = Array.from({ length: 200 }, (_, n) => `a.get(${n * step});`);
    return typeChecking(
      name,
      `import { ${name} } from "./project/index.js";\nconst a = ${name}.zeros();\n${calls.join("\n")}`,
    );
  };
  yield compare(
    "Type checking 200 literal indices",
    { "extent 200": literals("Small", 1), "extent 10⁹": literals("Large", 4999999) },
    {},
  );
}
