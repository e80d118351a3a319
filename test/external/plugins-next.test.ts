// Next.js, on the server and in a browser, from the packed package.
import { afterAll, beforeAll, expect, test } from "vitest";
import { gain, SWEEP } from "../plugin/sweep.ts";
import { openPage } from "../support/browser.ts";
import { installedProject } from "../support/installed.ts";
import { serve } from "../support/servers.ts";

const IMPORTS = 'import { measure } from "@/measure.js";\nimport { step } from "@/step";';

const FILES = {
  ...SWEEP,
  "src/step.ts": SWEEP["src/step.ts"].replace("./gain.ts", "@/gain"),
  "src/main.js": "",
  "tsconfig.json": {
    compilerOptions: { strict: false, allowJs: true, skipLibCheck: true, paths: { "@/*": ["./src/*"] } },
  },
  "next.config.ts":
    'import type { NextConfig } from "next";\nimport rankwise from "rankwise/next";\nconst config: NextConfig = {};\nexport default rankwise(config);',
  "src/app/layout.tsx": "export default function Layout({ children }) { return <html><body>{children}</body></html>; }",
  "src/app/page.tsx": `${IMPORTS}
    import { Array3D } from "rankwise";
    import { Client } from "./client";
    export default function Page() { return <><p id="server">{measure(step)}</p>{Array3D.zeros([3, 4, 2]).size}<Client /></>; }`,
  "src/app/client.tsx": `"use client";\n${IMPORTS}
    import { useEffect, useState } from "react";
    export function Client() {
      const [result, setResult] = useState("");
      useEffect(() => setResult(measure(step)), []);
      return <p id="client">{result}</p>;
    }`,
};

let project;
beforeAll(() => {
  const packages = ["next@16", "react@19", "react-dom@19", "@types/react@19", "@types/node", "typescript"];
  project = installedProject(FILES, { packages, kept: true });
});
afterAll(() => project.remove());

async function visit(...command) {
  const { url } = await serve(project, "next/dist/bin/next", ...command, "--hostname", "127.0.0.1", "--port", "0");
  const { page } = await openPage();
  return async (result) => {
    const load = async () => (await page.goto(url, { timeout: 120_000 }), page.textContent("#server"));
    await expect.poll(load, { timeout: 120_000 }).toBe(result);
    await expect.poll(() => page.textContent("#client"), { timeout: 60_000 }).toBe(result);
  };
}

test.each(["--turbopack", "--webpack"])("next build %s compiles for both sides, and says so once", async (bundler) => {
  const { status, output } = project.tool("next/dist/bin/next", "build", bundler);
  expect(output.match(/rankwise: .*/g), output).toEqual(["rankwise: compiled 1 loop, left 0 over arrays as written"]);
  expect(status, output).toBe(0);
  await (
    await visit("start")
  )("16 simd");
});

test("next dev compiles, and takes in an edited helper", async () => {
  const expectShown = await visit("dev");
  await expectShown("16 simd");
  project.write("src/gain.ts", gain(3));
  await expectShown("24 simd");
});
