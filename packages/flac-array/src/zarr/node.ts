import { invalidField } from "@scicodecs/core/internal";
import type { Location, Mutable, Readable } from "zarrita";
import { type Members, splitMembers } from "./json-members.js";

type Key = `/${string}`;

/** Map and FileSystemStore can delete, although zarrita asks it of no store. */
export type Store = Readable & Partial<Mutable> & { delete?(key: Key): unknown };

/** The place of a group or an array in a store. */
export class ZarrNode {
  constructor(
    readonly store: Store,
    readonly path: Key,
  ) {}

  /** A group, a location, or a store for its root. */
  static of(given: unknown): ZarrNode {
    const location = given as Partial<Location<Store>> | undefined;
    const store = location?.store ?? (given as Store | undefined);
    if (typeof store?.get === "function" && !("file_id" in store)) {
      return new ZarrNode(store, location?.store ? (location.path ?? "/") : "/");
    }
    const expected = "a group, location or store of zarrita (for HDF5, import scicodecs/h5wasm)";
    throw invalidField("the group", expected, given);
  }

  child(name: string): ZarrNode {
    return new ZarrNode(this.store, this.key(name));
  }

  key(name: string): Key {
    return `${this.path.replace(/\/$/, "")}/${name}` as Key;
  }

  async has(name: string): Promise<boolean> {
    return (await this.store.get(this.key(name))) !== undefined;
  }

  async members(name: string): Promise<Members | undefined> {
    const bytes = await this.store.get(this.key(name));
    return bytes && splitMembers(new TextDecoder().decode(bytes), this.key(name));
  }

  async delete(name: string): Promise<void> {
    try {
      await this.store.delete?.(this.key(name));
    } catch (error) {
      // Some stores object to a key that is not there.
      if (await this.has(name)) throw error;
    }
  }

  async write(name: string, content: Uint8Array | string): Promise<void> {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    await (this.store as Mutable).set(this.key(name), bytes);
  }
}

/** The attributes in a `zarr.json`. */
export function attributesIn(metadata: Members): Members {
  const text = metadata.get("attributes") ?? "null";
  return text === "null" ? new Map() : splitMembers(text, "attributes");
}
