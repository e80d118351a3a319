import { Array1D, Array2D, range } from "rankwise";
import { fft, fftn, ifft, ifftn, irfft, irfftn, rfft, rfftn } from "rankwise/fft";
import { abs, max, subtract } from "rankwise/math";
import { createRandom } from "rankwise/random";
import { expect, test } from "vitest";
import { expectError, upTo } from "../support/arrays.ts";
import { expectSameBits } from "./support.ts";

const random = createRandom(8);
const complex = (shape) => ({ re: random.normal(shape), im: random.normal(shape) });
const gap = (a, b) => (a.re ? Math.max(gap(a.re, b.re), gap(a.im, b.im)) : max(abs(subtract(a, b))));

/** One frequency, by the definition. */
function definedAt({ re, im }, k) {
  let [a, b] = [0, 0];
  for (let n = 0, { size } = re; n < size; n++) {
    const angle = (-2 * Math.PI * ((n * k) % size)) / size;
    a += re.get(n) * Math.cos(angle) - im.get(n) * Math.sin(angle);
    b += re.get(n) * Math.sin(angle) + im.get(n) * Math.cos(angle);
  }
  return [a, b];
}

test("every kind of length agrees with the definition, and comes back", () => {
  for (const length of [
    ...upTo(130).slice(1),
    256,
    1001,
    1024,
    1369,
    2048,
    3125,
    4099,
    32_768,
    65_537,
    98_304,
    2 ** 18,
  ]) {
    const z = complex([length]);
    const spectrum = fft(z);
    for (const k of length < 130 ? upTo(length) : [0, 1, 77, length >> 1, length - 1]) {
      const [re, im] = definedAt(z, k);
      expect(Math.hypot(spectrum.re.get(k) - re, spectrum.im.get(k) - im), `${k} of ${length}`).toBeLessThan(
        1e-14 * length,
      );
    }
    expect(gap(ifft(spectrum), z), `${length}`).toBeLessThan(1e-14);
    const [half, whole] = [rfft(z.re), fft(z.re)];
    const first = (it) => it.slice(range(0, (length >> 1) + 1));
    expect(gap(half, { re: first(whole.re), im: first(whole.im) }), `${length}`).toBeLessThan(
      1e-14 * Math.sqrt(length),
    );
    expect(gap(irfft(half, { n: length }), z.re), `${length}`).toBeLessThan(1e-14);
  }
});

test("lanes that go together give what each gives alone", () => {
  for (const shape of [
    [3, 41, 20],
    [70, 2, 128],
    [1030, 3, 5],
    [2, 9, 2100],
  ]) {
    const z = complex(shape);
    for (const axis of [0, 1, 2]) {
      const lane = ({ re, im }, at = shape.map((it, n) => (n === axis ? range() : it - 1))) => ({
        re: re.slice(...at),
        im: im.slice(...at),
      });
      expect(gap(lane(fft(z, { axis })), fft(lane(z)))).toBeLessThan(1e-12);
    }
    expect(gap(ifftn(fftn(z)), z)).toBeLessThan(1e-14);
    expect(gap(irfftn(rfftn(z.re), { shape }), z.re)).toBeLessThan(1e-14);
  }
});

test("a real signal of odd length comes back whole, or its length is asked for", () => {
  for (const shape of [[1], [7], [8], [4, 5], [3, 6]]) {
    const { re } = complex(shape);
    for (const back of [irfft(rfft(re)), irfftn(rfftn(re)), irfft(rfft(re, { axis: 0 }), { axis: 0 })]) {
      expect(back.shape).toEqual(shape);
      expect(gap(back, re)).toBeLessThan(1e-14);
    }
  }
  const copyOf = ({ re, im }) => ({ re: re.clone(), im: im.clone() });
  const [odd, even] = [complex([4, 5]).re, complex([4, 6]).re];
  expectError(() => irfft(copyOf(rfft(odd))), "INVALID_SHAPE", "in n, 5 or 4");
  expectError(() => irfftn(copyOf(rfftn(odd))), "INVALID_SHAPE", "in shape, 5 or 4");
  expect(gap(irfft(copyOf(rfft(odd)), { n: 5 }), odd)).toBeLessThan(1e-14);
  expect(gap(irfftn(copyOf(rfftn(even))), even)).toBeLessThan(1e-14);
  // In the spectrum of a derivative, the last bin is imaginary.
  expect(irfft({ re: [0, 2, 0], im: [0, 0, 3] }).toNested()).toEqual([1, 0, -1, 0]);
});

test("machine code gives the bits of JavaScript", () => {
  const [z, long] = [complex([2 * 3 * 5 * 7 * 4, 41]), complex([2 ** 17])];
  for (const call of [() => fftn(z), () => irfftn(z), () => rfft(z.re, { axis: 0 }), () => fft(long)])
    expectSameBits(call);
});

test("mistakes say what is wrong", () => {
  expectError(() => fft([]), "INVALID_SHAPE", "1 or more");
  expectError(() => fft({ re: [1, 2], im: [1] }), "SHAPE_MISMATCH", "imaginary");
  expectError(() => rfft({ re: [1], im: [1] }), "DTYPE_MISMATCH", "use fft");
  expectError(() => fft([1], { n: 2 ** 40 }), "TOO_LARGE");
  expectError(() => fft([1], { norm: "none" }), "INVALID_ARGUMENT", "ortho");
  expectError(() => fftn([[1]], { axes: [0, 0] }), "INVALID_AXIS");
  expect(fft(Array2D.zeros([0, 4])).re.shape).toEqual([0, 4]);
  expect(fft(Array1D.zeros([0]), { n: 2 }).re.toNested()).toEqual([0, 0]);
});
