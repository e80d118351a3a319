import { add, multiply, square, subtract, sum } from "rankwise/math";

export const chain = (a, b, options) => subtract(add(multiply(a, 1.5), multiply(a, b)), b, options);

export const distance = (a, b) => sum(square(subtract(multiply(a, 1.5), b)));
