import { add, multiply, subtract } from "rankwise/math";

export const chain = (a, b) => subtract(add(multiply(a, 1.5), multiply(a, b)), b);
