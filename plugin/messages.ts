import { relative } from "node:path";
import type { Remark } from "../compiler/explain.js";

export const describe = (path: string, { line, text }: Remark): string => `${relative(".", path)}:${line}: ${text}`;
