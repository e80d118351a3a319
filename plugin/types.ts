// What each bundler needs to accept the plug-in. These name no bundler's own types, so that a user needs only one.

/** An item of Rollup's or Rolldown's `plugins`. */
export interface RollupPlugin {
  name: string;
}

/** An item of Vite's `plugins`. */
export interface VitePlugin {
  name: string;
}

/** An item of esbuild's or Bun's `plugins`. */
export interface EsbuildPlugin {
  name: string;
  setup(build: object): void | Promise<void>;
}

/** An item of webpack's or Rspack's `plugins`. */
export interface WebpackPlugin {
  apply(compiler: object): void;
}
