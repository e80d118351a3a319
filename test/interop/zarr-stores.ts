// Stores for the Zarr tests.

/** How many bytes lie on each side of a window. It is odd, so that no element of several bytes is aligned. */
const MARGIN = 3;

/**
 * A store that hands out its own memory, as Node `Buffer` windows on larger ones. `log` lists the chunks that were
 * asked for, and `changed` gives the keys whose memory was written to.
 */
export function windowStore(files = {}, margin = MARGIN) {
  const entries = new Map();
  const everything = [];
  const log = { read: [], written: [] };
  const isChunk = (key) => !/(zarr\.json|\.z[a-z]+)$/.test(key);
  function put(key, bytes) {
    const memory = Buffer.alloc(bytes.length + 2 * margin, 0xa5);
    memory.set(bytes, margin);
    entries.set(key, memory.subarray(margin, margin + bytes.length));
    everything.push({ key, memory, original: Buffer.from(memory) });
  }
  async function get(key) {
    if (isChunk(key)) log.read.push(key);
    return entries.get(key);
  }
  for (const [key, bytes] of Object.entries(files)) put(key, bytes);
  return {
    entries,
    log,
    put,
    get,
    changed: () => everything.filter(({ memory, original }) => !memory.equals(original)).map(({ key }) => key),
    async getRange(key, { offset, length, suffixLength }) {
      const bytes = await get(key);
      return suffixLength ? bytes?.subarray(-suffixLength) : bytes?.subarray(offset, offset + length);
    },
    async set(key, bytes) {
      if (isChunk(key)) log.written.push(key);
      put(key, bytes);
    },
  };
}
