#!/usr/bin/env node
import { constants } from "node:os";
import { messageOf } from "./errors.js";
import { main } from "./main.js";
import { Session } from "./session.js";

const session = new Session(process);

async function stop(status: number, message?: string): Promise<void> {
  await session.abandon(message);
  process.exit(status);
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => stop(128 + constants.signals[signal], "interrupted"));
}
process.on("uncaughtException", (error) => stop(1, messageOf(error)));
// As when the output is piped to `head`.
process.stdout.on("error", () => stop(128 + constants.signals.SIGPIPE));

process.exitCode = await main(process.argv.slice(2), session);
