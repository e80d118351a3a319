/** How generated files end their imports of each other. */
export type ImportExtension = ".js" | ".ts" | "none";
