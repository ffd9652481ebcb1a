import type { Case, Comparison, Result } from "../measure/compare.js";
import { atLeast, atMost, type Cell, percent, type Table, times, whole } from "./table.js";

const WORKS = ["decode", "encode"] as const;

function resultOf(peer: Result | Error | undefined): Result | undefined {
  return peer instanceof Error ? undefined : peer;
}

function rowsOf(
  entry: Case,
  comparison: Comparison,
  peerNames: string[],
  showsInto: boolean,
): Cell[][] {
  const { ours, peers, decodeInto } = comparison;
  const reference = resultOf(peers[0]);
  const size = [
    ((8 * ours.size) / entry.array.data.length).toFixed(2),
    atMost(reference && ours.size / reference.size, entry.targets?.size, percent),
  ];
  return WORKS.map((work) => {
    const against = peerNames.flatMap((name) => {
      const index = entry.peers.findIndex((peer) => peer.name === name);
      if (index < 0) return ["", ""];
      const speed = resultOf(peers[index])?.[work];
      const target = index === 0 ? entry.targets?.[work] : undefined;
      return [speed ? whole(speed) : "–", atLeast(speed && ours[work] / speed, target, times)];
    });
    const last = work === "encode" ? size : ["", ""];
    const into =
      work === "decode" && reference && decodeInto ? times(decodeInto / reference.decode) : "";
    return [entry.name, work, whole(ours[work]), ...against, ...(showsInto ? [into] : []), ...last];
  });
}

/** Two rows for each case: our speed, each peer's with our ratio to it, and the size. */
export function comparisonTable(compared: [Case, Comparison][]): Table {
  const peerNames = [
    ...new Set(compared.flatMap(([entry]) => entry.peers.map(({ name }) => name))),
  ];
  const absences = compared.flatMap(([entry, { peers }]) =>
    peers.flatMap((peer, index) =>
      peer instanceof Error ? `No figure for ${entry.peers[index].name}: ${peer.message}` : [],
    ),
  );
  const showsInto = compared.some(([, { decodeInto }]) => decodeInto !== undefined);
  return {
    columns: [
      "Case",
      "Work",
      "MB/s",
      ...peerNames.flatMap((name) => [name, "Ratio"]),
      ...(showsInto ? ["Ratio with out"] : []),
      "Bits/value",
      "Size",
    ],
    rows: compared.flatMap(([entry, comparison]) =>
      rowsOf(entry, comparison, peerNames, showsInto),
    ),
    notes: [...new Set(absences)],
    bars: compared.flatMap(([entry, { ours, peers }]) => {
      const peer = resultOf(peers[0]);
      if (!peer || !entry.targets?.encode) return [];
      const [decode, encode] = WORKS.map((work) => ours[work] / peer[work]);
      return { name: entry.name, reference: entry.peers[0].name, decode, encode };
    }),
  };
}
