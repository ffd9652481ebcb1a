const UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];

/** Three significant digits. */
export function showNumber(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && (rounded < 1e-4 || rounded >= 1e6)
    ? rounded.toExponential()
    : `${rounded}`;
}

/** Rounded up, so that a reported error is never less than the true one. */
export function showError(value: number): string {
  const nearest = Number(value.toPrecision(3));
  return showNumber(nearest >= value ? value : nearest + 10 ** (Math.floor(Math.log10(value)) - 2));
}

export function showBytes(bytes: number): string {
  const step = Math.min(
    UNITS.length - 1,
    Math.floor(Math.log10(Number(bytes.toPrecision(3)) || 1) / 3),
  );
  return `${showNumber(bytes / 1000 ** step)} ${UNITS[step]}`;
}

export function showRatio(raw: number | undefined, stored: number | undefined): string {
  return raw && stored ? (raw / stored).toFixed(2) : "-";
}

export function showShape(shape: readonly number[]): string {
  return shape.join("×") || "scalar";
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function someOf(names: readonly string[], most = 5): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + rest;
}

/** Names come from files, and must not be able to steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Aligned columns. A row's last cell takes what room it needs, so a short row can span the rest. */
export function tableOf(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.slice(0, -1).forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
    });
  }
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
