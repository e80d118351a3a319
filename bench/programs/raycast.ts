// Draws a maze of textured walls from the inside, one ray for each column of the screen.
import { range, type ReadonlyView2D, type ReadonlyView3D, type View2D } from "rankwise";
import { shade } from "./lib/color.js";

export interface Level {
  /** 0 is open, and any other tile is a wall with the texture before that number. Walls enclose the level. */
  tiles: ReadonlyView2D<number, Uint8Array>;
  /** Square textures, by number, column and row. */
  textures: ReadonlyView3D<number, Int32Array>;
  colors: { sky: number; floor: number };
}

export interface Player {
  position: { x: number; y: number };
  angle: number;
}

interface Hit {
  tile: number;
  distance: number;
  face: "east-west" | "north-south";
}

function cast(tiles: Level["tiles"], from: Player["position"], dirX: number, dirY: number): Hit {
  let column = Math.floor(from.x);
  let row = Math.floor(from.y);
  const perColumn = Math.abs(1 / dirX);
  const perRow = Math.abs(1 / dirY);
  let toColumn = (dirX < 0 ? from.x - column : column + 1 - from.x) * perColumn;
  let toRow = (dirY < 0 ? from.y - row : row + 1 - from.y) * perRow;
  while (true) {
    const face = toColumn < toRow ? "east-west" : "north-south";
    const distance = Math.min(toColumn, toRow);
    if (face === "east-west") {
      column += Math.sign(dirX);
      toColumn += perColumn;
    } else {
      row += Math.sign(dirY);
      toRow += perRow;
    }
    const tile = tiles.get(row, column);
    if (tile !== 0) return { tile, distance, face };
  }
}

export function render(
  screen: View2D<number, Int32Array>,
  level: Level,
  player: Player,
  { zoom = 1.5, fog = 0.08 } = {},
): void {
  const [height, width] = screen.shape;
  const size = level.textures.shape[1];
  const cos = Math.cos(player.angle);
  const sin = Math.sin(player.angle);
  screen.slice(range(0, height >> 1), range()).fill(level.colors.sky);
  screen.slice(range(height >> 1, height), range()).fill(level.colors.floor);

  for (let x = 0; x < width; x++) {
    const offset = ((2 * x) / width - 1) / zoom;
    const dirX = cos - sin * offset;
    const dirY = sin + cos * offset;
    const { tile, distance, face } = cast(level.tiles, player.position, dirX, dirY);

    const along = face === "east-west" ? player.position.y + distance * dirY : player.position.x + distance * dirX;
    const strip = level.textures.sub(tile - 1).sub(Math.floor((along % 1) * size));
    const light = Math.floor((face === "east-west" ? 256 : 192) / (1 + fog * distance));
    const wall = height / distance;
    const top = (height - wall) / 2;
    const texelsPerPixel = size / wall;
    for (let y = Math.max(0, Math.ceil(top)); y < Math.min(height, top + wall); y++) {
      const texel = Math.min(size - 1, Math.floor((y - top) * texelsPerPixel));
      screen.set(y, x, shade(strip.get(texel), light));
    }
  }
}
