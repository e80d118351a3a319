// Crops, blurs and finds the edges of a picture, and makes a tensor of it for a model.
import { concat, divide, mean, subtract } from "rankwise/math";
import { draw } from "../../draw.js";
import { Image, Input, range } from "./arrays/index.js";
import { blur, edges } from "./arrays/kernels/filters.js";

// A sun over hills and a chequered field, with some grain.
const photo = Image.generate({ y: 300, x: 400 }, (y, x, channel) => {
  const isSun = Math.hypot(y - 100, x - 240) < 38;
  const isHill = y > 150 + 22 * Math.sin(x / 30);
  const field = ((y >> 4) + (x >> 4)) % 2 === 0 ? [205, 180, 90] : [120, 90, 50];
  const colour = y > 208 ? field : isHill ? [50, 110, 60] : isSun ? [235, 225, 80] : [90 + y / 3, 150 + y / 4, 225];
  return channel === Image.channel.a
    ? 255
    : colour[channel]! + ((Math.imul(x * x + 31 * y, 2654435761 + y * y) >>> 27) - 16);
});

const crop = photo.select({ y: range(38, 262), x: range(88, 312) });
const smooth = Image.from(crop);
blur(smooth, crop);
const outline = Image.zeros(crop.sizes);
outline.select({ channel: "a" }).fill(255);
edges(outline, smooth);

// Without the transpose, `from` would not compile: the axes would be y, x, channel.
const input = Input.from(smooth.select({ channel: range(0, 3) }).transpose("channel", "y", "x"));
subtract(divide(input, 127.5, { out: input }), 1, { out: input });
console.log(
  `A tensor of shape ${input.shape.join(" × ")}, whose planes have the means`,
  mean(input, { axis: ["y", "x"] }),
);

draw("image", concat([crop, smooth, outline], { axis: "x" }));
