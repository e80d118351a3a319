// The panes beside the editor. Whatever a program sends is shown as text, or as pixels.

import { button, element, press } from "../dom.js";
import { highlight } from "./editor.js";
import type { Built, Level, Remark, Report } from "./messages.js";

const LEVELS: readonly Level[] = ["log", "warn", "error", "note"];
/** Beside what the runner keeps to, since a program can also post by itself. */
const [MAX_LENGTH, MAX_CELLS, MAX_PIXELS] = [21_000, 20_000, 2 ** 24];

const plain = (value: unknown): string => String(value).slice(0, MAX_LENGTH);
const timeOf = (ms: number): string => (ms < 1 ? "under 1 ms" : `${ms < 100 ? ms.toFixed(1) : Math.round(ms)} ms`);

export class Results {
  readonly root: HTMLElement;
  private readonly output = element("div", { id: "output", role: "log" });
  private readonly times = element("div", { id: "times" });
  private readonly explanation = element("div", { id: "explanation" });
  private readonly generated = element("div", { id: "generated" });
  private readonly goTo: (file: string, line: number) => void;
  private code: Built["generated"] | undefined;
  private left = { cells: 0, pixels: 0 };

  constructor(goTo: Results["goTo"]) {
    this.goTo = goTo;
    const panes = [element("div", {}, this.times, this.explanation, this.output), this.generated];
    const choose = (n: number): void => {
      press(tabs, tabs[n]);
      panes.forEach((it, which) => (it.hidden = which !== n));
      this.showCode();
    };
    const tabs = ["Output", "Generated code"].map((it, n) => button(it, () => choose(n)));
    this.root = element(
      "section",
      { className: "results" },
      element("div", { className: "bar" }, ...tabs),
      element("div", { className: "panes" }, ...panes),
    );
    choose(0);
  }

  /** Starts anew, with what a build has found. */
  reset({ problems, explanation, generated }: Pick<Built, "problems" | "explanation" | "generated">): void {
    [this.code, this.left] = [generated, { cells: MAX_CELLS, pixels: MAX_PIXELS }];
    this.times.replaceChildren();
    this.explanation.replaceChildren(...explanation.map((it) => this.lineOf("note", it)));
    this.output.replaceChildren(...problems.map((it) => this.lineOf("error", it)));
    this.showCode();
  }

  add(report: Report): void {
    if (report.kind === "text") this.output.append(this.lineOf(report.level, report));
    else if (report.kind !== "done") {
      const cost =
        report.kind === "grid"
          ? report.planes.flatMap(({ rows }) => [0, ...rows.flatMap((it) => [0, ...it])]).length
          : report.pixels.length / 4;
      const isCut = !((this.left[report.kind === "grid" ? "cells" : "pixels"] -= cost) >= 0);
      const drawing = isCut
        ? ["This is too much to draw."]
        : report.kind === "grid"
          ? tablesOf(report)
          : [canvasOf(report)];
      this.output.append(
        element("figure", {}, element("figcaption", {}, plain(report.title)), element("div", {}, ...drawing)),
      );
    }
  }

  /** The best times of the whole program. One that is missing is still being measured. */
  showTimes(compiled?: number, written?: number): void {
    const rowOf = (name: string, ms: number | undefined): HTMLElement[] => [
      element("span", {}, name),
      element("meter", { value: ms ?? 0, max: Math.max(compiled ?? 0, written ?? 0, 1e-9), ariaLabel: name }),
      element("span", {}, ms === undefined ? "measuring…" : timeOf(ms)),
    ];
    const isKnown = compiled !== undefined && written !== undefined;
    const gain = isKnown && compiled >= 1 ? `Compiled, it is ${(written / compiled).toFixed(1)} times as fast. ` : "";
    this.times.replaceChildren(
      ...rowOf("As written", written),
      ...rowOf("Compiled", compiled),
      element("p", {}, `${gain}Each time is the best run of the whole program, here.`),
    );
  }

  hideTimes(): void {
    this.times.replaceChildren();
  }

  private lineOf(level: Level, { file, line, text }: Remark): HTMLElement {
    const place =
      typeof file === "string" && Number.isInteger(line)
        ? [button(plain(`${file}:${line}`), () => this.goTo(file, line!)), " "]
        : [];
    return element("pre", { className: LEVELS.includes(level) ? level : "log" }, ...place, plain(text));
  }

  private showCode(): void {
    if (this.generated.hidden || !this.code) return;
    const files = Object.entries(this.code).flatMap(([name, code]) => {
      const text = element("pre", {}, code);
      void highlight(text, code);
      return [element("h3", {}, name), text];
    });
    this.generated.replaceChildren(...(files.length > 0 ? files : ["There is no loop over an array to compile."]));
    this.code = undefined;
  }
}

function tablesOf({ planes }: Report & { kind: "grid" }): HTMLElement[] {
  return planes.map(({ caption, rows }) => {
    const cells = rows.map((row) =>
      row.map((it) => element("td", { className: it.isLit ? "lit" : "", title: plain(it.exact) }, plain(it.text))),
    );
    return element(
      "table",
      {},
      element("caption", {}, plain(caption)),
      ...cells.map((row) => element("tr", {}, ...row)),
    );
  });
}

function canvasOf({ pixels, width, title }: Report & { kind: "picture" }): HTMLElement {
  const image = new ImageData(pixels, width);
  const canvas = element("canvas", { width: image.width, height: image.height, role: "img", ariaLabel: plain(title) });
  canvas.getContext("2d")!.putImageData(image, 0, 0);
  return canvas;
}
