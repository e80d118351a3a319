import { useEffect, useRef, useState } from "react";
import { SIZE, type Frame, type Request } from "@/simulation/messages";

export function Simulation() {
  const canvas = useRef<HTMLCanvasElement>(null);
  const feed = useRef(0.037);
  const [status, setStatus] = useState("Starting");

  useEffect(() => {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    const ask = () => worker.postMessage({ feed: feed.current } satisfies Request);
    worker.onmessage = ({ data }: MessageEvent<Frame>) => {
      canvas.current?.getContext("2d")!.putImageData(data.picture, 0, 0);
      setStatus(`A step took ${data.stepMs.toFixed(2)} ms, as ${data.backend ?? "written"}`);
      requestAnimationFrame(ask);
    };
    ask();
    return () => worker.terminate();
  }, []);

  return (
    <section>
      <h2>Reaction and diffusion, in a worker</h2>
      <label>
        Feed{" "}
        <input
          type="range"
          min={0.025}
          max={0.06}
          step={0.001}
          defaultValue={0.037}
          onChange={({ target }) => (feed.current = target.valueAsNumber)}
        />
      </label>
      <p id="simulation">{status}</p>
      <canvas ref={canvas} width={SIZE} height={SIZE} />
    </section>
  );
}
