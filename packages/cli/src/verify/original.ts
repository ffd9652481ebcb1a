// What an array is compared with, and how closely it must agree.
import { CODECS, joinPath, missingValues, type TreeNode } from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import type { Input } from "../input/open.js";
import { checkReadable, onlyArray, selectTree } from "../input/select.js";
import { showShape } from "../text.js";
import { isNumeric, type NumericArray } from "../work/tiles.js";
import type { Bound, CheckRequest } from "./tile-job.js";

/** The parameters of lossy settings that promise no absolute error. */
const UNBOUNDED = ["rate", "precision", "expert", "maxprec", "keepbits", "factor", "scale"];

function promisedBound({ codecs, dataType }: NumericArray): Bound {
  const isFloat = dataType.startsWith("float");
  for (const { name, parameters } of codecs) {
    const { tolerance, quanta } = parameters;
    const entry = CODECS.find((codec) => codec.name === name);
    // FLAC keeps integers whatever its settings, and restores floats in their own arithmetic.
    if (entry?.layout === "streams" && !isFloat) continue;
    if (typeof quanta === "number") {
      return { absolute: quanta / 2, relative: dataType === "float32" ? 2 ** -21 : 2 ** -50 };
    }
    if (typeof tolerance === "number" && tolerance > 0) return { absolute: tolerance, relative: 0 };
    if (entry?.mayLose || tolerance === 0 || UNBOUNDED.some((key) => key in parameters)) {
      return { absolute: Number.POSITIVE_INFINITY, relative: 0 };
    }
  }
  return { absolute: 0, relative: 0 };
}

export interface Counterpart {
  array: NumericArray;
  request: NonNullable<CheckRequest["original"]>;
}

export class Original {
  private constructor(
    private readonly input: Input,
    private readonly nodes: TreeNode[],
    private readonly tolerance: number | undefined,
  ) {}

  static async of(
    input: Input,
    dataset: string | undefined,
    tolerance: number | undefined,
  ): Promise<Original> {
    const nodes = await selectTree(input, input.root.kind === "array" ? undefined : dataset);
    return new Original(input, nodes, tolerance);
  }

  /** The paths, from the top, of the original's arrays. */
  get paths(): string[] {
    return this.nodes
      .filter(isNumeric)
      .map(({ path }) => joinPath(path.slice(this.nodes[0].path.length)));
  }

  /** The array at the same place, or for a lone array the original's only one. */
  counterpart(array: NumericArray, relativePath: string, isAlone: boolean): Counterpart {
    const { input, nodes, tolerance } = this;
    const path = joinPath(nodes[0].path, relativePath);
    const match = nodes.find(
      (node) => node.kind !== "group" && (node.path === path || node.path === array.path),
    );
    if (!match && !isAlone)
      throw new Refusal(`${input.name} has no ${path}; name the array to compare with --dataset`);
    const found = match ? checkReadable(input, match) : onlyArray(input, nodes);
    if (found.shape.join() !== array.shape.join()) {
      throw new Refusal(
        `its shape is ${showShape(array.shape)}, but the original's is ${showShape(found.shape)}`,
      );
    }
    const bound =
      tolerance === undefined ? promisedBound(array) : { absolute: tolerance, relative: 0 };
    const address = { location: input.location, path: found.path };
    return {
      array: found,
      request: { address, name: input.name, missing: missingValues(found), bound },
    };
  }
}
