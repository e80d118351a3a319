declare module "as-written" {
  export const react: typeof import("./react.js").react;
}
