export type { Complex } from "../dynamic/operand-types.js";
export { fftFreq, fftShift, ifftShift, rfftFreq } from "./frequencies.js";
export { fft, fftn, ifft, ifftn, irfft, irfftn, rfft, rfftn } from "./transforms.js";
