// Where a project is kept. One that came by a link stays in the address, and leaves the visitor's own alone.

import { hashOf, isShared, MAIN, projectIn, projectOf, type Project } from "./project.js";

/** The files that a visitor starts with. */
declare const START: Record<string, string>;

const KEY = "rankwise playground";

export const startProject = (): Project => ({ files: { [MAIN]: START[MAIN], ...START }, entry: MAIN });

/** With the reason, if a link or the stored project could not be read. */
export async function loadProject(): Promise<[Project, problem?: string]> {
  try {
    const stored = isShared(location.hash) ? null : localStorage.getItem(KEY);
    const { files, entry } = isShared(location.hash)
      ? await projectOf(location.hash)
      : stored
        ? projectIn(stored)
        : startProject();
    return [{ files: { ...startProject().files, ...files }, entry }];
  } catch (error) {
    return [
      startProject(),
      `${isShared(location.hash) ? "The link" : "Your last code"} could not be opened: ${(error as Error).message}`,
    ];
  }
}

/** It rejects if the browser refuses. */
export async function saveProject(project: Project): Promise<void> {
  if (isShared(location.hash)) history.replaceState(history.state, "", await hashOf(project));
  else localStorage.setItem(KEY, JSON.stringify(project));
}
