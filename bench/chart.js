// Draws the README's chart from the rows of one run.

const SERIES = [
  ["flat", "Hand-written flat JavaScript", "#98a2b3"],
  ["ordinary arrays", "rankwise, ordinary arrays", "#7aa7e8"],
  ["in an arena", "rankwise, in an arena", "#1457b8"],
  ["Boost -O2, no asserts", "Boost, g++ -O2, no asserts", "#e0a030"],
  ["Boost -O3 -march=native", "Boost, g++ -O3 -march=native", "#a8641c"],
];
const [WIDTH, LEFT, TOP, BAR] = [760, 250, 88, 14];
const GROUP = (SERIES.length + 1) * BAR;

/** SVG bars of each kernel's speed, as a multiple of the flat loop's. */
export function chartOf({ title, rows }) {
  const groups = rows.flatMap(([workload], start) => {
    if (!workload.startsWith("Kernel: ")) return [];
    const times = SERIES.map(([name]) => Number.parseFloat(rows.slice(start).find((row) => row[1] === name)[2]));
    return { name: workload.slice("Kernel: ".length), speeds: times.map((ms) => times[0] / ms) };
  });
  const scale = (WIDTH - LEFT - 50) / Math.max(...groups.flatMap(({ speeds }) => speeds));
  const text = (x, y, content, more = "") => `<text x="${x}" y="${y}"${more}>${content}</text>`;
  const bar = (x, y, width, colour) =>
    `<rect x="${x}" y="${y}" width="${width}" height="${BAR - 2}" fill="${colour}"/>`;
  const legend = SERIES.flatMap(([, label, colour], n) => [
    bar(16 + 235 * (n % 3), 38 + 18 * Math.floor(n / 3), 12, colour),
    text(34 + 235 * (n % 3), 49 + 18 * Math.floor(n / 3), label),
  ]);
  const bars = groups.flatMap(({ name, speeds }, group) => {
    const top = TOP + group * GROUP;
    const each = speeds.flatMap((speed, n) => {
      const width = Math.round(speed * scale);
      return [
        bar(LEFT, top + n * BAR, width, SERIES[n][2]),
        text(LEFT + width + 5, top + n * BAR + 11, `${speed.toFixed(1)}×`),
      ];
    });
    return [text(LEFT - 10, top + 2 * BAR + 11, name, ' text-anchor="end"'), ...each];
  });
  const height = TOP + groups.length * GROUP;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#1c2330">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(
      16,
      24,
      `Speed relative to a flat typed-array loop, on ${title} (longer is faster)`,
      ' font-size="15" font-weight="bold"',
    ),
    ...legend,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
