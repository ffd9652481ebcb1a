import type { Operation } from "./bridge.js";
import type { LogTap } from "./hdf5-log.js";
import type { Library } from "./module.js";
import { type Stage, stagesOf, tidyPath } from "./pipeline.js";

const DATASET = 1;
const DEEPEST_VIRTUAL_NESTING = 8;

/** Finds the filters that a read or a write of a dataset can reach. */
export class Catalogue {
  readonly #known = new Map<string, Stage[]>();

  constructor(
    private readonly library: Library,
    private readonly tap: LogTap,
  ) {}

  operationOn(file: bigint, path: string, otherwise: Operation["otherwise"]): Operation {
    const key = `${file} ${path}`;
    const stages = this.#known.get(key) ?? this.#describe(file, path, tidyPath(path), 0);
    this.#known.set(key, stages);
    return { subject: `dataset ${tidyPath(path)}`, otherwise, stages };
  }

  /** A dataset's filters never change, but a link may come to lead to another dataset. */
  forget(): void {
    this.#known.clear();
  }

  #describe(file: bigint, path: string, label: string, depth: number): Stage[] {
    const { module } = this.library;
    const metadata = module.get_dataset_metadata(file, path);
    if (metadata.chunks) {
      return stagesOf(label, metadata, metadata.chunks, module.get_dataset_filters(file, path));
    }
    if (!metadata.virtual_sources || depth > DEEPEST_VIRTUAL_NESTING) return [];
    const sources = new Map(
      metadata.virtual_sources.map((source) => [JSON.stringify(source), source]),
    );
    // A source may be missing, which HDF5 allows, so its complaints are dropped.
    const [stages] = this.tap.capture(() =>
      [...sources.values()].flatMap((source) =>
        this.#describeSeries(file, source.file_name, source.dset_name, label, depth + 1),
      ),
    );
    return stages;
  }

  /** In a virtual dataset's source names, `%b` counts up from 0 and `%%` is a percent sign. */
  #describeSeries(
    file: bigint,
    filePattern: string,
    pathPattern: string,
    label: string,
    depth: number,
  ): Stage[] {
    const stages: Stage[] = [];
    for (let block = 0; ; block++) {
      let numbered = false;
      const [fileName, path] = [filePattern, pathPattern].map((pattern) =>
        pattern.replace(/%[b%]/g, (code) => {
          numbered ||= code === "%b";
          return code === "%b" ? String(block) : "%";
        }),
      );
      const source = `${label} (from ${path}${fileName === "." ? "" : ` in ${fileName}`})`;
      const found = this.#inFiles(file, fileName, (opened) =>
        this.library.module.get_type(opened, path) === DATASET
          ? [this.#describe(opened, path, source, depth)]
          : [],
      );
      stages.push(...found.flat());
      if (!numbered || found.length === 0) return stages;
    }
  }

  /** Visits each file that HDF5 could take `name` for: as it is, or beside an open file. */
  #inFiles<Found>(current: bigint, name: string, visit: (file: bigint) => Found[]): Found[] {
    if (name === ".") return visit(current);
    const { module, File } = this.library;
    const relative = name.startsWith("/") ? name.slice(name.lastIndexOf("/") + 1) : name;
    const beside = module.FS.streams.flatMap((stream) =>
      stream?.path && !stream.path.startsWith("/dev/")
        ? stream.path.replace(/[^/\\]*$/, () => relative)
        : [],
    );
    return [...new Set([name, ...beside])].flatMap((path) => {
      const file = new File(path, "r");
      if (file.file_id < 0n) return [];
      try {
        return visit(file.file_id);
      } finally {
        file.close();
      }
    });
  }
}
