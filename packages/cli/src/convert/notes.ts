/** Remarks about nodes. One that applies to many is printed once. */
export class Notes {
  readonly #paths = new Map<string, string[]>();

  /** An input that is one array has no paths worth naming. */
  constructor(private readonly isLone: boolean) {}

  add(path: string, remark: string): void {
    const paths = this.#paths.get(remark) ?? [];
    paths.push(path);
    this.#paths.set(remark, paths);
  }

  lost(path: string, what: string): void {
    this.add(path, `not carried over: ${what}`);
  }

  lines(): string[] {
    return [...this.#paths].map(([remark, paths]) =>
      this.isLone ? `note: ${remark}` : `note: ${paths.join(", ")}: ${remark}`,
    );
  }
}
