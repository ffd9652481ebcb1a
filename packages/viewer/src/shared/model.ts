// What the page and its worker tell each other.
import type { Region } from "@scicodecs/containers";
import type { DataType, TypedArray } from "scicodecs";

export type Value = number | bigint;

export type Source = { file: File } | { url: string } | { sample: true };

/** An array's extent, and the least box that can be read without reading more. */
export interface Layout {
  shape: number[];
  grain: number[];
}

export interface ArrayInfo extends Layout {
  typeName: string;
  dataType: DataType | undefined;
  chunks: number[] | undefined;
  shards: number[] | undefined;
  axisNames: string[];
  /** With parameters, such as `zfp (tolerance 0.01)`. */
  codec: string;
  codecNames: string[];
  rawBytes: number | undefined;
  /** Whether finding the stored size may read much more than a picture does. */
  isSlowToMeasure: boolean;
  missing: Value[];
  /** The units of the stored values, or empty. */
  units: string;
  isPacked: boolean;
  unreadable: string | undefined;
}

export interface NodeInfo {
  path: string;
  attributes: [name: string, text: string][];
  array?: ArrayInfo;
  hasChildren: boolean;
  unlisted: boolean;
  /** What a node is that is neither a group nor an array. */
  other?: { description: string; damaged: boolean };
}

/** What is on screen. The region is one value thick along every other axis. */
export interface View {
  /** A line's axis, or a heat map's rows and then its columns. */
  axes: number[];
  region: Region;
}

/** Bits of a cell's state. A cell without `READ` says nothing. */
export const READ = 1;
export const HAS_VALUE = 2;
export const HAS_MISSING = 4;

/**
 * A view in cells, each `steps` values wide. A heat map's cell is the first value of its box. A
 * line's cell is the lowest and the highest of all its values. Both are in the array's own type.
 */
export interface Picture {
  view: View;
  steps: number[];
  size: number[];
  low: TypedArray;
  high: TypedArray;
  states: Uint8Array;
}

export interface Progress {
  /** The caller's number for the request. */
  ticket: number;
  picture: Picture;
  /** The share of the work that is done, from 0 to 1. */
  done: number;
  errors: string[];
  /** What was not in the cache. */
  decoded: { bytes: number; milliseconds: number };
}

export function product(extents: number[]): number {
  return extents.reduce((total, extent) => total * extent, 1);
}
