// The hooks that all bundlers share.

import type { UnpluginOptions } from "unplugin";
import type { Build } from "./build.js";

export const hooksOf = (build: Build): UnpluginOptions => ({
  name: "rankwise",
  // Types must still be there.
  enforce: "pre",
  buildStart: () => build.refresh(),
  watchChange: () => void build.refresh(),
  transform: {
    filter: build.filter,
    async handler(text, id) {
      return (await build.transform(this, text, id)) ?? null;
    },
  },
});
