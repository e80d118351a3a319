// Loops over a 16×256×16 chunk and a 1080×1920 RGBA frame: flat with literal constants, and through accessors.

export function flatExposed(blocks) {
  let faces = 0;
  for (let x = 0; x < 16; x++) {
    for (let y = 0; y < 255; y++) {
      for (let z = 0; z < 16; z++) if (blocks[x * 4096 + y * 16 + z] > blocks[x * 4096 + (y + 1) * 16 + z]) faces++;
    }
  }
  return faces;
}

export function exposed(blocks) {
  let faces = 0;
  for (let x = 0; x < 16; x++) {
    for (let y = 0; y < 255; y++)
      for (let z = 0; z < 16; z++) if (blocks.get(x, y, z) > blocks.get(x, y + 1, z)) faces++;
  }
  return faces;
}

export function flatAlpha(frame) {
  for (let y = 0; y < 1080; y++) {
    for (let x = 0; x < 1920; x++) {
      const p = y * 7680 + x * 4;
      frame[p + 3] = (77 * frame[p] + 150 * frame[p + 1] + 29 * frame[p + 2]) >> 8;
    }
  }
}

export function alpha(frame) {
  for (let y = 0; y < 1080; y++) {
    for (let x = 0; x < 1920; x++)
      frame.set(y, x, 3, (77 * frame.get(y, x, 0) + 150 * frame.get(y, x, 1) + 29 * frame.get(y, x, 2)) >> 8);
  }
}
