// What `#lockfile` is outside Node, where there are no folders to lock.

export default undefined;
