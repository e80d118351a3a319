/** Whether this is `npm run test:full`, which adds the other compilers, more random cases and the slowest tests. */
export const IS_FULL = process.env.RANKWISE_TESTS === "full";
