import type { Report } from "./render.js";
import type { Bars } from "./table.js";

const WIDTH = 760;
const LEFT = 290;
const PLOT = WIDTH - LEFT - 50;
const TOP = 64;
const ROW = 28;
const BAR = 11;
const SERIES = [
  { work: "decode", colour: "#1f6fb2" },
  { work: "encode", colour: "#e08a1e" },
] as const;

function text(x: number, y: number, content: string, attributes = ""): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x.toFixed(1)}" y="${y}"${attributes && ` ${attributes}`}>${escaped}</text>`;
}

function rectangle(x: number, y: number, width: number, height: number, fill: string): string {
  return `<rect x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${height}" fill="${fill}"/>`;
}

function drawBars(bars: Bars, y: number, scale: number): string[] {
  return [
    text(LEFT - 8, y + BAR + 4, bars.name, 'text-anchor="end"'),
    ...SERIES.flatMap(({ work, colour }, index) => [
      rectangle(LEFT, y + index * BAR, bars[work] * scale, BAR - 1, colour),
      text(
        LEFT + bars[work] * scale + 4,
        y + index * BAR + 9,
        `${bars[work].toFixed(1)}×`,
        'font-size="10"',
      ),
    ]),
  ];
}

/** An SVG bar chart of the cases that have targets both ways, as a ratio to its reference. */
export function chart(reports: Report[]): string {
  const groups = reports.flatMap(({ title, bars = [] }) => (bars.length ? { title, bars } : []));
  const ratios = groups.flatMap(({ bars }) => bars.flatMap((bar) => [bar.decode, bar.encode]));
  if (ratios.length === 0) throw new Error("nothing to chart: no case ran beside its reference");
  const scale = PLOT / Math.max(1, ...ratios);
  const body: string[] = [];
  let y = TOP;
  for (const { title, bars } of groups) {
    const references = [...new Set(bars.map(({ reference }) => reference))].join(" and ");
    body.push(text(12, y + 14, `${title}, against ${references}`, 'font-weight="bold"'));
    y += ROW;
    for (const [index, bar] of bars.entries()) body.push(...drawBars(bar, y + index * ROW, scale));
    body.push(rectangle(LEFT + scale, y - 4, 1, bars.length * ROW + 2, "#222"));
    y += bars.length * ROW;
  }
  const title = "Speed on one thread, as a multiple of the reference library's";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 8}" width="${WIDTH}" role="img" font-family="sans-serif" font-size="12" fill="#222">`,
    `<title>${title}</title>`,
    rectangle(0, 0, WIDTH, y + 8, "#fff"),
    text(12, 24, title, 'font-size="15" font-weight="bold"'),
    ...SERIES.flatMap(({ work, colour }, index) => [
      rectangle(LEFT + 80 * index, 40, BAR, BAR, colour),
      text(LEFT + 80 * index + 16, 50, work),
    ]),
    rectangle(LEFT + 165, 38, 1, 15, "#222"),
    text(LEFT + 172, 50, "the reference, 1×"),
    ...body,
    "</svg>\n",
  ].join("\n");
}
