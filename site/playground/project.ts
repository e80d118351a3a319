// A visitor's files, and the link that carries them.

export const [MAIN, CONFIG] = ["main.ts", "rankwise.config.json"];

export interface Project {
  /** By name. All but the config lie in src/. */
  readonly files: Record<string, string>;
  /** The file that runs. */
  entry: string;
}

const PREFIX = "#code=";
const [MAX_BYTES, MAX_FILES] = [2 ** 20, 20];

export const pathOf = (name: string): string => (name === CONFIG ? `/${name}` : `/src/${name}`);
export const isRunnable = (name: string): boolean => name !== CONFIG && !name.endsWith(".kernel.ts");

/** It throws unless the text is that of a project. */
export function projectIn(json: string): Project {
  const { files, entry } = JSON.parse(json) as Project;
  const all = Object.entries(files);
  const isFile = ([name, text]: [string, unknown]): boolean =>
    typeof text === "string" && (name === CONFIG || /^\w[\w.-]{0,80}(?<!\.d)\.ts$/.test(name));
  if (
    all.length > MAX_FILES ||
    !all.every(isFile) ||
    !Object.hasOwn(files, MAIN) ||
    !Object.hasOwn(files, entry) ||
    !isRunnable(entry)
  )
    throw new Error("it holds no project");
  return { files, entry };
}

export async function hashOf(project: Project): Promise<string> {
  const stream = new Blob([JSON.stringify(project)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const text = btoa(Array.from(bytes, (it) => String.fromCharCode(it)).join(""));
  return PREFIX + text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export const isShared = (hash: string): boolean => hash.startsWith(PREFIX);

export async function projectOf(hash: string): Promise<Project> {
  const bytes = Uint8Array.from(atob(hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/")), (it) =>
    it.charCodeAt(0),
  );
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read())
    if ((text += part.value).length > MAX_BYTES) throw new Error("it holds over 1 MiB");
  return projectIn(text);
}
