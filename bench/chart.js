// Draws bars of ratios as SVG.

const [WIDTH, TOP, ROW, LABEL] = [760, 58, 18, 190];
const [FASTER, SLOWER] = ["#3e63dd", "#d97a1c"];

const text = (x, y, content, more = "") =>
  `<text x="${x}" y="${y}"${more}>${content.replace(/[&<]/g, (it) => `&#${it.charCodeAt(0)};`)}</text>`;

/** `bars` are names with how many times as fast we are. They stand in two columns, on a logarithmic scale. */
export function chartOf(title, subtitle, bars) {
  const sorted = bars.toSorted((a, b) => b[1] - a[1]);
  const [most, least] = [sorted[0], sorted.at(-1)].map(([, gain]) => Math.log(gain));
  const label = Math.min(LABEL, 16 + 6.5 * Math.max(...bars.map(([name]) => name.length)));
  const [rows, scale] = [
    Math.ceil(bars.length / 2),
    (WIDTH / 2 - label - 45) / (Math.max(most, 0) - Math.min(least, 0)),
  ];
  const drawn = sorted.flatMap(([name, gain], n) => {
    const [left, y, length] = [
      (WIDTH / 2) * Math.floor(n / rows) + label,
      TOP + ROW * (n % rows),
      Math.round(scale * Math.log(gain)),
    ];
    const level = Math.round(left - (n < rows ? 0 : scale * Math.min(least, 0)));
    return [
      text(left - 6, y + 11, name, ' text-anchor="end"'),
      `<rect x="${level + Math.min(length, 0)}" y="${y}" width="${Math.abs(length) || 1}" height="${ROW - 4}" fill="${gain < 1 ? SLOWER : FASTER}"/>`,
      text(level + Math.max(length, 0) + 4, y + 11, `${gain.toFixed(gain < 2 ? 2 : 1)}×`),
    ];
  });
  const height = TOP + rows * ROW + 10;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="11" fill="#1c2330">`,
    `<rect width="${WIDTH}" height="${height}" rx="8" fill="#fff"/>`,
    text(16, 24, title, ' font-size="15" font-weight="bold"'),
    text(16, 42, subtitle),
    ...drawn,
    "</svg>\n",
  ].join("\n");
}
