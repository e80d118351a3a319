import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const source = ["{src,compiler,native,generator,plugin,cli,tools}/**/*.ts"];

export default defineConfig(
  globalIgnores(["dist", ".cache", "examples/*/src/arrays", "site/build", "site/.vitepress/.temp"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      "no-eval": "error",
      "no-new-func": "error",
      eqeqeq: "error",
      "@typescript-eslint/no-namespace": ["error", { allowDeclarations: true }],
    },
  },
  {
    files: source,
    ignores: ["**/generated/**"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // A new kind of IR node must be named in every switch over kinds.
    files: ["compiler/{ir,analysis,passes,backends}/**/*.ts"],
    rules: {
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "SwitchStatement:matches([discriminant.property.name='kind'], [discriminant.name='kind']) > SwitchCase[test=null]",
          message: "Name each kind of node: a default would hide a new one.",
        },
      ],
    },
  },
  {
    // Each of these forms is there for speed; the templates say why.
    files: ["**/classes/*.ts"],
    rules: {
      "no-var": "off",
      "@typescript-eslint/no-empty-object-type": "off",
      "@typescript-eslint/no-unsafe-declaration-merging": "off",
    },
  },
  {
    // Compiled kernels have no types inside, and their variables are the source's, used or not.
    files: ["**/generated/kernels/*.ts", "**/arrays/kernels/*.ts"],
    rules: { "@typescript-eslint/ban-ts-comment": "off", "@typescript-eslint/no-unused-vars": "off" },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-unused-expressions": "off" } },
);
