import { Command, CommanderError, Option } from "commander";
import { version } from "../../../package.json";
import { WRITABLE_CODECS } from "./convert/choice.js";
import { convert } from "./convert/convert.js";
import { messageOf } from "./errors.js";
import { chunkLengths, integer, positive, withRawFlags } from "./flags.js";
import { info } from "./info.js";
import { WRITERS } from "./output/formats.js";
import type { Session } from "./session.js";
import { tryCodecs } from "./try/try.js";
import { verify } from "./verify/verify.js";
import { view } from "./view/view.js";

const USAGE_ERROR = 2;

const EXAMPLES = `
Examples:
  scicodecs try field.npy
  scicodecs convert field.npy field.zarr --tolerance 0.01
  scicodecs convert ocean.nc ocean.zarr --codec zfp-masked --tolerance 0.01
  scicodecs verify field.zarr --against field.npy
  scicodecs view field.zarr`;

function defineCommands(
  program: Command,
  session: Session,
  finish: (status: number) => void,
): void {
  const jobs = (): Option =>
    new Option(
      "-j, --jobs <count>",
      "threads to use (default: one for each core, up to 8)",
    ).argParser(integer(1, 1024));
  const codecNames = WRITABLE_CODECS.map(({ name }) => name).join(", ");

  const infoCommand = program
    .command("info")
    .description("list the arrays in a file or store, with their codecs and ratios")
    .argument("<path>", "HDF5, netCDF-4, Zarr, .npy or .zfp; a path or a URL")
    .option("--dataset <path>", "only this array or group")
    .option("-a, --attributes", "show attributes too")
    .option("--json", "print JSON")
    .action(async (path, flags) => finish(await info(path, flags, session)));

  const convertCommand = program
    .command("convert")
    .description("compress, decompress, or change format")
    .argument("<in>", "HDF5, netCDF-4, Zarr, .npy, .zfp or raw binary")
    .argument("<out>", "a name ending in .zarr, .h5, .nc, .npy, .zfp or .raw")
    .option("--codec <name>", `${codecNames} (default: zfp, which is lossless without a setting)`)
    .option("--tolerance <error>", "zfp: the largest absolute error", positive)
    .option("--rate <bits>", "zfp: bits for each value", positive)
    .option(
      "--precision <n>",
      "zfp: bit planes; FLAC: digits below the standard deviation",
      integer(0, 64),
    )
    .option("--quanta <step>", "FLAC: the step between floats, twice the largest error", positive)
    .option("--level <n>", "the effort of a codec that has one", integer(0, 22))
    .addOption(
      new Option("--compressor <name>", "inside blosc or bitshuffle").choices(["lz4", "zstd"]),
    )
    .option("--chunks <lengths>", "such as 64,64,64 (default: to suit the codec)", chunkLengths)
    .option("--dataset <path>", "only this array or group")
    .addOption(
      new Option("--to <format>", "the format, whatever the name").choices(Object.keys(WRITERS)),
    )
    .option("-f, --force", "replace the output if it exists")
    .option("--skip-unreadable", "leave out arrays that cannot be decoded")
    .option("--no-checksum", "add no crc32c to Zarr chunks")
    .addOption(jobs())
    .option("--mpi", "divide the chunks among the ranks of mpirun or srun")
    .action(async (from, to, flags) => finish(await convert(from, to, flags, session)));

  const tryCommand = program
    .command("try")
    .description("compare codecs and settings on a sample of an array")
    .argument("<in>", "any input that convert takes")
    .option("--dataset <path>", "the array (default: the largest)")
    .option("--codec <name>", "only this codec")
    .option("--tolerance <errors>", "the errors to aim at, such as 0.1,0.01", (text) =>
      text.split(",").map(positive),
    )
    .option("--json", "print JSON")
    .action(async (path, flags) => finish(await tryCodecs(path, flags, session)));

  const verifyCommand = program
    .command("verify")
    .description("decode everything, and name each damaged or missing chunk")
    .argument("<path>", "any input that convert takes")
    .option("--against <original>", "also compare every value with the original")
    .option(
      "--tolerance <error>",
      "the error to allow (default: what the codec promised)",
      positive,
    )
    .option("--dataset <path>", "only this array or group")
    .option("--complete", "count every absent Zarr chunk as a fault")
    .addOption(jobs())
    .action(async (path, flags) => finish(await verify(path, flags, session)));

  for (const command of [infoCommand, convertCommand, tryCommand, verifyCommand])
    withRawFlags(command);

  program
    .command("view")
    .description("show a file or store in the browser")
    .argument("[path]", "HDF5, netCDF-4 or Zarr; a path or a URL")
    .option("--port <number>", "on 127.0.0.1 (default: a free one)", integer(0, 65535))
    .option("--no-open", "only print the address")
    .action(async (path, flags) => finish(await view(path, flags, session)));
}

/** Runs the command, and returns its exit status. */
export async function main(args: string[], session: Session): Promise<number> {
  const { stdout, stderr } = session.surroundings;
  const program = new Command("scicodecs")
    .description("Compress, inspect and view scientific arrays.")
    .version(version)
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Add --help to see what it takes.")
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) =>
        write(text.replace(/^error:/, "scicodecs:").replace("\n(", " (")),
    })
    .exitOverride()
    .hook("preAction", (_, command) => {
      session.pool.requested = command.opts().jobs;
    });
  let status = 0;
  defineCommands(program, session, (result) => {
    status = result;
  });
  try {
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode && USAGE_ERROR;
    session.warn(`scicodecs: ${messageOf(error)}`);
    return 1;
  } finally {
    await session.close();
  }
}
