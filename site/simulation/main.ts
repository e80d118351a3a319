// The home page's simulation, with a switch between its loop as written and compiled.

import { button, element, press } from "../dom.js";
import { HEIGHT, WIDTH, type Frame } from "./frames.js";

const NAMES = ["As written", "Compiled"];
const BACKENDS: Record<string, string> = {
  simd: "WebAssembly SIMD",
  webassembly: "WebAssembly",
  javascript: "JavaScript",
};
/** A speed is that of so many milliseconds of steps. */
const SAMPLE_MS = 300;

export function mount(parent: HTMLElement): () => void {
  const worker = new Worker(new URL("simulation.worker.js", import.meta.url));
  const canvas = element("canvas", {
    width: WIDTH,
    height: HEIGHT,
    role: "img",
    ariaLabel: "Two chemicals that react",
  });
  const sums = NAMES.map(() => ({ steps: 0, ms: 0, speed: 0 }));
  const outputs = NAMES.map((name) => element("output", { ariaLive: "off" }, `${name}: not run yet`));
  const switches = NAMES.map((name, n) => button(name, () => ((chosen = n), setPaused(false))));
  const pause = button("Pause", () => setPaused(!isPaused));
  let [chosen, isPaused, isSeen] = [1, false, true];
  let asked: number | undefined;

  function ask(): void {
    if (asked === undefined) worker.postMessage((asked = chosen) === 1);
  }

  function setPaused(value: boolean): void {
    isPaused = value;
    pause.textContent = isPaused ? "Play" : "Pause";
    press(switches, switches[chosen]);
    ask();
  }

  worker.onmessage = ({ data: { pixels, steps, ms, backend } }: MessageEvent<Frame>) => {
    const [which, sum] = [asked!, sums[asked!]];
    canvas.getContext("2d")!.putImageData(new ImageData(pixels, WIDTH), 0, 0);
    [sum.steps, sum.ms] = [sum.steps + steps, sum.ms + ms];
    if (sum.ms > SAMPLE_MS) {
      Object.assign(sum, { steps: 0, ms: 0, speed: (1000 * sum.steps) / sum.ms });
      const gain = sums[0].speed > 0 ? `, ${(sum.speed / sums[0].speed).toFixed(1)} times as fast` : "";
      const how = which === 1 ? ` in ${BACKENDS[backend]}${gain}` : "";
      outputs[which].textContent = `${NAMES[which]}: ${Math.round(sum.speed)} steps a second${how}`;
    }
    requestAnimationFrame(() => {
      asked = undefined;
      if (!isPaused && isSeen) ask();
    });
  };

  const watcher = new IntersectionObserver(
    (entries) => (isSeen = entries.at(-1)!.isIntersecting) && !isPaused && ask(),
  );
  parent.replaceChildren(element("div", { className: "bar" }, ...switches, pause), canvas, ...outputs);
  watcher.observe(canvas);
  setPaused(matchMedia("(prefers-reduced-motion)").matches);
  return () => {
    watcher.disconnect();
    worker.terminate();
  };
}
