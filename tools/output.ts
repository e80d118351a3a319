// The end of each script that generates a folder of the package.

import { describeChanges, isUpToDate } from "../cli/messages.js";
import { compareOutput } from "../generator/output/folder.js";
import { writeOutput } from "../generator/output/write.js";

/** Writes the files, or with --check only compares them, and fails if they differ. */
export function writeOrCheck(out: string, files: ReadonlyMap<string, string>): void {
  const check = process.argv.includes("--check");
  const changes = (check ? compareOutput : writeOutput)(out, files);
  console.log(describeChanges(out, changes, check).replace("rankwise generate", "npm run generate"));
  if (check && !isUpToDate(changes)) process.exitCode = 1;
}
