import { setImmediate } from "node:timers/promises";
import { countValues, isLossy, rawBytes, type Settings } from "@scicodecs/containers";
import { codecNamed, showFlags, WRITABLE_CODECS } from "../convert/choice.js";
import { defaultChunks } from "../convert/chunks.js";
import { type ArrayPlan, planArray } from "../convert/plan.js";
import { about, messageOf, Refusal } from "../errors.js";
import type { RawFlags } from "../input/locate.js";
import { type Input, openInput } from "../input/open.js";
import { checkListed, onlyArray, selectTree } from "../input/select.js";
import type { Session } from "../session.js";
import { counted, showBytes, showError, showNumber, showShape, tableOf } from "../text.js";
import { isNumeric, type NumericArray } from "../work/tiles.js";
import { type Part, sampleOf, statisticsOf } from "./sample.js";
import { type Measurement, measure } from "./trial.js";

export interface TryFlags extends RawFlags {
  dataset?: string;
  codec?: string;
  tolerance?: number[];
  json?: boolean;
}

type Result = { flags: string; codec: string; settings: Settings } & (
  | Measurement
  | { refused: string }
);

async function chooseArray(input: Input, flags: TryFlags, session: Session): Promise<NumericArray> {
  const nodes = await selectTree(input, flags.dataset);
  checkListed(input, nodes);
  const readable = nodes.filter(isNumeric).filter(({ unreadable }) => !unreadable);
  const [largest] = readable.sort((a, b) => Number(rawBytes(b)) - Number(rawBytes(a)));
  const array = largest ?? onlyArray(input, nodes);
  if (readable.length > 1) {
    session.warn(
      `note: ${array.path} is the largest of ${counted(readable.length, "array")}; choose another with --dataset`,
    );
  }
  if (countValues(array.shape) > 1) return array;
  throw new Refusal(`${input.name} has too few values to compress`);
}

/** Powers of ten, from about a tenth of the values' spread downwards. */
function errorsToTry(spread: number): number[] {
  const exponent = Math.round(Math.log10(spread || 1));
  return [1, 2, 3].map((digits) => Number(`1e${exponent - digits}`));
}

/** Of zfp's two forms, only the one that suits the sample is shown. */
function plansFor(
  array: NumericArray,
  flags: TryFlags,
  errors: number[],
  hasMissing: boolean,
): ArrayPlan[] {
  const isFloat = array.dataType.startsWith("float");
  const codecs = flags.codec ? [codecNamed(flags.codec)] : WRITABLE_CODECS;
  return codecs
    .filter((codec) => codec.zarr && (flags.codec || hasMissing || codec.name !== "zfp-masked"))
    .flatMap((codec) =>
      (codec.trials?.(isFloat ? errors : [], array.dataType) ?? [{}])
        .filter((settings) => !hasMissing || codec.keepsMissing || !isLossy(settings))
        .map((settings) => planArray(array, "/", { codec, settings, container: "zarr" })),
    )
    .filter(({ codec, target, settings }) => !codec.refuses?.(target, settings));
}

function rowOf(result: Result, totalBytes: number): string[] {
  if ("refused" in result) return [result.flags, `refused: ${result.refused}`];
  const { flags, ratio, largestError, encodeSpeed, decodeSpeed } = result;
  const speeds = [encodeSpeed, decodeSpeed].map(showNumber);
  return [
    flags,
    ratio.toFixed(2),
    showBytes(Math.round(totalBytes / ratio)),
    showError(largestError),
    ...speeds,
  ];
}

export async function tryCodecs(name: string, flags: TryFlags, session: Session): Promise<number> {
  const input = await openInput(name, flags, session, "values");
  const array = await chooseArray(input, flags, session);
  const samples = new Map<string, Part[]>();
  const sampled = async (chunks: number[]): Promise<Part[]> => {
    const parts =
      samples.get(chunks.join()) ?? (await about(array.path, () => sampleOf(array, chunks)));
    samples.set(chunks.join(), parts);
    return parts;
  };
  const first = await sampled(defaultChunks(array, codecNamed("zfp")));
  const sampleBytes = first.reduce((sum, { values }) => sum + values.data.byteLength, 0);
  const { deviation, mean, missing } = statisticsOf(array, first);
  const plans = plansFor(
    array,
    flags,
    flags.tolerance ?? errorsToTry(deviation || Math.abs(mean)),
    missing > 0,
  );
  if (plans.length === 0)
    throw new Refusal(`${flags.codec} has nothing to try on these values; leave out --codec`);

  const advance = session.progress("Trying", plans.length * sampleBytes);
  const results: Result[] = [];
  for (const plan of plans) {
    const { codec, settings, target } = plan;
    const parts = await sampled(target.chunks);
    const outcome = await measure(plan, parts).catch((error: unknown) => ({
      refused: messageOf(error),
    }));
    results.push({ flags: showFlags(codec, settings), codec: codec.name, settings, ...outcome });
    advance(sampleBytes);
    await setImmediate();
  }

  const totalBytes = rawBytes(array) ?? 0;
  const { path, shape, dataType } = array;
  if (flags.json) {
    session.printJson({
      path,
      shape,
      dataType,
      bytes: totalBytes,
      sampleBytes,
      deviation,
      results,
    });
    return 0;
  }
  const heads = [
    "flags for convert",
    "ratio",
    "size",
    "largest error",
    "encode MB/s",
    "decode MB/s",
  ];
  session.print(
    `${path === "/" ? name : path}: ${showShape(shape)} ${dataType}, ${showBytes(totalBytes)}`,
    `Sample: ${sampleBytes === totalBytes ? "all of it" : showBytes(sampleBytes)}, standard deviation ${showNumber(deviation)}` +
      (missing > 0 ? `, ${counted(missing, "missing value")}` : ""),
    "",
    ...tableOf([heads, ...results.map((result) => rowOf(result, totalBytes))]),
  );
  return 0;
}
