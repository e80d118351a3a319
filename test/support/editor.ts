import ts from "typescript";

/** What an editor shows for a file of `folder`, through the TypeScript language service. `|` marks the cursor. */
export function createEditor(folder, prelude) {
  const file = ts.normalizePath(`${folder}/editing.ts`);
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  let [text, version] = ["", 0];
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (name) => String(name === file ? version : 0),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : (ts.sys.readFile(name) ?? "")),
  });
  function type(code) {
    text = `${prelude}\n${code.replace("|", "")}`;
    version++;
    return prelude.length + 1 + code.indexOf("|");
  }
  return {
    completions(code) {
      const { entries } = service.getCompletionsAtPosition(file, type(code), {
        includeCompletionsWithInsertText: true,
      });
      return entries.map(({ name }) => name).sort();
    },
    /** The modules from which it offers to import a name that starts like `word`, with or without a sign before it. */
    importsOffered(code, word) {
      const preferences = { includeCompletionsForModuleExports: true, allowIncompleteCompletions: true };
      const { entries } = service.getCompletionsAtPosition(file, type(code), preferences);
      return entries.flatMap(({ name, source }) =>
        source?.startsWith("rankwise") && name.replace(/^\W/, "") === word ? source : [],
      );
    },
    hover(code) {
      const { displayParts, documentation, tags = [] } = service.getQuickInfoAtPosition(file, type(code));
      return {
        type: ts.displayPartsToString(displayParts),
        text: ts.displayPartsToString(documentation),
        tags: tags.map(({ name }) => name),
      };
    },
    errors(code) {
      type(code);
      return service
        .getSemanticDiagnostics(file)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))
        .join("\n");
    },
  };
}
