// The code that first reads a file which a visitor has dropped.

import { inspectNpy } from "rankwise/npy";

const MAX_BYTES = 2 ** 28;

function readingOf(name: string, bytes: Uint8Array): string[] {
  const file = `readFileSync(${JSON.stringify(name)})`;
  if (/\.npz$/i.test(name))
    return [
      'import { readNpz } from "rankwise/npy";',
      "",
      `const archive = readNpz(${file});`,
      "for (const name of archive.names) console.log(name, archive.inspect(name));",
    ];
  if (!/\.npy$/i.test(name))
    return [
      'import { readCsv } from "rankwise/csv";',
      "",
      '// To leave out text, name the columns: { columns: ["x", "y"] }',
      `export const { columns, data } = readCsv(${file});`,
    ];
  const { shape, dtype } = inspectNpy(bytes);
  if (shape.length === 0)
    return ['import { readNpyScalar } from "rankwise/npy";', "", `export const value = readNpyScalar(${file});`];
  const Class = `Array${shape.length}D`;
  return [
    `import { ${Class} } from "rankwise";`,
    'import { readNpy } from "rankwise/npy";',
    "",
    `export const data = readNpy(${file}, ${Class}, "${dtype}");`,
  ];
}

/** Its bytes, and the name and the code of a tab for it. It rejects a file that is too large, or a damaged `.npy`. */
export async function open(file: File): Promise<{ bytes: Uint8Array; tab: string; code: string }> {
  if (file.size > MAX_BYTES) throw new Error("the playground takes files of up to 256 MiB");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const code = ['import { readFileSync } from "node:fs";', ...readingOf(file.name, bytes), ""].join("\n");
  return { bytes, tab: `${file.name.replace(/\W/g, "_").slice(-60)}.ts`, code };
}
