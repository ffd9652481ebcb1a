import { cellText, type Table } from "./table.js";

/** A section's table, or why it has none. */
export interface Report extends Table {
  title: string;
}

export interface Renderer {
  list(lines: string[]): string;
  section(report: Report): string;
}

const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

function blocks(heading: string, lines: string[], { rows, notes = [] }: Report): string {
  const table = rows.length > 0 ? [lines.join("\n")] : [];
  return `${[heading, ...table, ...notes.map(oneLine)].join("\n\n")}\n`;
}

export const plainText: Renderer = {
  list: (lines) => `${lines.join("\n")}\n`,
  section(report) {
    const grid = [report.columns, ...report.rows.map((row) => row.map(cellText))];
    const widths = report.columns.map((_, at) => Math.max(...grid.map((row) => row[at].length)));
    const lines = grid.map((row) => row.map((text, at) => text.padEnd(widths[at])).join("  "));
    const heading = `${report.title}\n${"=".repeat(report.title.length)}`;
    return blocks(
      heading,
      lines.map((line) => line.trimEnd()),
      report,
    );
  },
};

export const markdown: Renderer = {
  list: (lines) => `${lines.map((line) => `- ${line}`).join("\n")}\n`,
  section(report) {
    const { columns, rows } = report;
    const grid = [columns, columns.map(() => "---"), ...rows.map((row) => row.map(cellText))];
    const escaped = grid.map((row) => row.map((text) => text.replaceAll("|", "\\|")));
    const lines = escaped.map((row) => `| ${row.join(" | ")} |`);
    return blocks(`### ${report.title}`, lines, report);
  },
};

/** The count of targets, and a line for each that was missed. */
export function verdicts(reports: Report[]): string[] {
  const judged = reports.flatMap(({ title, rows }) =>
    rows.flatMap((row) => {
      const name = row[1] === "decode" || row[1] === "encode" ? `${row[0]}, ${row[1]}` : row[0];
      return row.flatMap((cell) => (typeof cell === "string" ? [] : { title, name, cell }));
    }),
  );
  const [met, missed, open] = [true, false, undefined].map((verdict) =>
    judged.filter(({ cell }) => cell.met === verdict),
  );
  return [
    `Targets: ${met.length} met, ${missed.length} missed, ${open.length} not measured.`,
    ...missed.map(({ title, name, cell }) => `${title}: ${name}: ${cellText(cell)}`),
  ];
}
