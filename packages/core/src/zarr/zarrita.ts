/** `zarr.registry`, or any map like it. */
export interface CodecRegistry {
  /** Adds a codec under a name, with a function that loads it. */
  // `never` fits zarrita's entry type, which it does not export.
  set(name: string, load: () => Promise<never>): unknown;
}

export interface CodecMetadata {
  name: string;
  configuration?: Record<string, unknown>;
}

/** What zarrita tells a codec about its array. */
export interface ChunkMetadata {
  dataType: string;
  shape: number[];
  codecs: CodecMetadata[];
  fillValue?: unknown;
}

export interface RegistryEntry {
  fromConfig(configuration: unknown, metadata: ChunkMetadata): { kind: string };
}

export function setEntry(
  registry: CodecRegistry,
  name: string,
  load: () => Promise<RegistryEntry>,
): void {
  registry.set(name, load as () => Promise<never>);
}
