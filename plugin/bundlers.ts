// The plug-in, once for all bundlers.

import { createUnplugin, type UnpluginInstance } from "unplugin";
import { mayHaveRegions, SCRIPT } from "./filter.js";
import { describe } from "./messages.js";
import { checkOptions, type PluginOptions } from "./options.js";
import type { Session } from "./session.js";

export const plugin: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin((options = {}) => {
  checkOptions(options);
  const { include, exclude = [], explain } = options;
  const seen = new Set<string>();
  /** The compiler is loaded only once a file may need it. */
  let session: Promise<Session> | undefined;
  const refresh = async (): Promise<void> => void (await session)?.project.refresh();

  return {
    name: "rankwise",
    // Types must still be there.
    enforce: "pre",
    buildStart: refresh,
    watchChange: refresh,
    transform: {
      filter: {
        id: {
          include: [include ?? /\.[cm]?[jt]sx?(\?|$)/].flat(),
          exclude: [exclude, include ? [] : /[\\/]node_modules[\\/]/].flat(),
        },
      },
      async handler(text, id) {
        const [path, query = ""] = id.split("?") as [string, string?];
        if (id.startsWith("\0") || !SCRIPT.test(path) || /\b(raw|url)\b/.test(query)) return null;
        seen.add(path);
        if (!mayHaveRegions(path, text)) return null;
        const ready = await (session ??= import("./session.js").then(
          ({ Session }) => new Session(!!process.env["VITEST"]),
        ));
        for (const other of seen) ready.project.add(other.replaceAll("\\", "/"));
        seen.clear();
        const { output, remarks, warnings, inputs } = ready.compile(path, text);
        for (const input of inputs) this.addWatchFile(input);
        for (const warning of warnings) this.warn(describe(path, warning));
        if (explain && remarks.length > 0) console.log(remarks.map((remark) => describe(path, remark)).join("\n"));
        return output ?? null;
      },
    },
  };
});
