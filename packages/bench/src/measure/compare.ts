import type { NdArray } from "scicodecs";
import { type Contender, checkError, type Entrant, type Outcome } from "./contender.js";
import { onOneCore } from "./one-core.js";
import { type Pace, race, type Trial } from "./timing.js";

/** One array under one setting, for scicodecs and its peers. */
export interface Case {
  name: string;
  array: NdArray;
  /** The largest error allowed. The default is 0. */
  bound?: number;
  ours: Contender;
  /** The first is the reference, which the size and the targets are relative to. */
  peers: Contender[];
  /** The least speed and the greatest size, as ratios to the reference. */
  targets?: { decode?: number; encode?: number; size?: number };
  /** Whether our compressed bytes must equal the reference's. */
  sameBytes?: boolean;
}

/** Speeds are in MB/s of uncompressed data. */
export interface Result extends Outcome {
  decode: number;
  encode: number;
}

export interface Comparison {
  ours: Result;
  /** Our speed into an array that is already there, if the codec takes one. */
  decodeInto?: number;
  /** For each peer its result, or why it has none. */
  peers: (Result | Error)[];
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** A peer that is absent, refuses the array or gets it wrong is left out, with the reason. */
async function enterPeer(peer: Contender, entry: Case, pace: Pace): Promise<Entrant> {
  const entrant = await peer.enter(entry.array, pace.clock);
  checkError((await entrant.outcome()).error, entry.bound ?? 0, entry.name);
  return entrant;
}

/** Times a case, and throws if what our timed calls produced is wrong. */
export async function compare(entry: Case, pace: Pace): Promise<Comparison> {
  const ours = await entry.ours.enter(entry.array, pace.clock);
  const peers: (Entrant | Error)[] = [];
  for (const peer of entry.peers) peers.push(await enterPeer(peer, entry, pace).catch(asError));
  const entrants = [ours, ...peers.filter((peer): peer is Entrant => !(peer instanceof Error))];

  const speeds = async (trials: Trial[]): Promise<number[]> => {
    const times = await onOneCore(() => race(trials, pace));
    return times.map((seconds) => entry.array.data.byteLength / 1e6 / seconds);
  };
  const encode = await speeds(entrants.map((entrant) => entrant.encode));
  const decoders = entrants.map((entrant) => entrant.decode);
  const decode = await speeds(ours.decodeInto ? [...decoders, ours.decodeInto] : decoders);
  const results: Result[] = [];
  for (const [index, entrant] of entrants.entries()) {
    results.push({ ...(await entrant.outcome()), encode: encode[index], decode: decode[index] });
  }

  const comparison = {
    ours: results[0],
    decodeInto: decode.at(entrants.length),
    peers: peers.map((peer) => (peer instanceof Error ? peer : results[entrants.indexOf(peer)])),
  };
  checkError(comparison.ours.error, entry.bound ?? 0, entry.name);
  const [reference] = comparison.peers;
  if (entry.sameBytes && !(reference instanceof Error) && reference.digest !== results[0].digest) {
    throw new Error(`${entry.name}: our bytes differ from those of ${entry.peers[0].name}`);
  }
  return comparison;
}
