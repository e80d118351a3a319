import { Command } from "commander";

/** `rankwise inspect` */
export const inspect = new Command("inspect")
  .description("Show what a .npy or .npz file holds")
  .argument("<FILE>")
  .action(async (file: string) => {
    const { printSummary } = await import("./data/summary.js");
    printSummary(file, console.log);
  });
