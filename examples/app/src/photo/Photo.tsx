import { lastBackend, type Array2D } from "rankwise";
import { useEffect, useRef, useState } from "react";
import { readPhoto } from "@/photo/read";

export function Photo() {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const [photo, setPhoto] = useState<Array2D<number, Uint8ClampedArray>>();
  const [amount, setAmount] = useState(1);
  const [status, setStatus] = useState("Pick a photo");

  useEffect(() => {
    const canvas = canvasRef.current;
    if (!canvas || !photo) return;
    const [height, length] = photo.shape;
    [canvas.height, canvas.width] = [height, length / 4];
    // The border stays as it is.
    const imageData = new ImageData(new Uint8ClampedArray(photo.data), canvas.width);
    const start = performance.now();
    /** @compile */
    for (let y = 1; y < canvas.height - 1; y++) {
      for (let x = 4; x < length - 4; x++) {
        const around = photo.get(y - 1, x) + photo.get(y + 1, x) + photo.get(y, x - 4) + photo.get(y, x + 4);
        const value = photo.get(y, x);
        imageData.data[y * length + x] = value + amount * (4 * value - around);
      }
    }
    setStatus(`Sharpening took ${(performance.now() - start).toFixed(1)} ms, as ${lastBackend() ?? "written"}`);
    canvas.getContext("2d")!.putImageData(imageData, 0, 0);
  }, [photo, amount]);

  function pick(file: File | undefined) {
    if (file) readPhoto(file).then(setPhoto, () => setStatus(`${file.name} is no picture that this browser reads`));
  }

  return (
    <section>
      <h2>Sharpen a photo</h2>
      <label>
        Photo <input type="file" accept="image/*" onChange={({ target }) => pick(target.files?.[0])} />
      </label>
      <label>
        Amount{" "}
        <input
          type="range"
          min={0}
          max={3}
          step={0.1}
          value={amount}
          onChange={({ target }) => setAmount(target.valueAsNumber)}
        />
      </label>
      <p id="photo">{status}</p>
      <canvas ref={canvasRef} />
    </section>
  );
}
