// Keeps the tabs and workers of one origin from each other, with the Web Locks API.

interface LockManager {
  request<Result>(name: string, options: { signal?: AbortSignal }, action: () => Promise<Result>): Promise<Result>;
}

/** Where the engine has no locks, or a sandboxed frame may have none, it only runs the action. */
export async function withWebLock(
  name: string,
  action: () => Promise<void>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const locks = (globalThis as { navigator?: { locks?: LockManager } }).navigator?.locks;
  if (!locks) return action();
  let isHeld = false;
  try {
    await locks.request(`rankwise ${name}`, signal ? { signal } : {}, () => ((isHeld = true), action()));
  } catch (error) {
    if (isHeld || (error as Error | undefined)?.name !== "SecurityError") throw error;
    await action();
  }
}
