#!/usr/bin/env node
import { readPackageFile } from "../generator/package-files.js";
import { readArguments } from "./arguments.js";
import { fail } from "./exit.js";
import { program } from "./program.js";

async function main(): Promise<void> {
  const invocation = readArguments(program, process.argv.slice(2));
  if (invocation === "help") program.outputHelp();
  else if (invocation === "version")
    console.log((JSON.parse(readPackageFile("package.json")) as { version: string }).version);
  else await invocation.command.parseAsync(["--", ...invocation.operands], { from: "user" });
}

await main().catch(fail);
