// Draws what the worker sends. All of it is the user's, so it only ever becomes text.

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function grid({ caption, rows }) {
  const row = (cells) =>
    element("tr", "", ...cells.map(({ text, isLit }) => element("td", isLit ? "lit" : "", String(text))));
  return element("div", "wide", element("table", "", element("caption", "", String(caption)), ...rows.map(row)));
}

export function showResult({ lines = [], planes = [], error }) {
  const output = document.querySelector("#output");
  output.textContent = [...lines, error ?? []].flat().join("\n");
  output.className = error === undefined ? "" : "failed";
  document.querySelector("#grids").replaceChildren(...planes.map(grid));
}
