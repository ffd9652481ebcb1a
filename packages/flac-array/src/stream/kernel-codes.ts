// Compiled twice: as TypeScript, and as AssemblyScript into the kernels.

/** How the values of an array lie in a kernel's memory. */
export enum Layout {
  Int8,
  Uint8,
  Int16,
  Uint16,
  Int32,
  Float32,
  /** Two channels: the low word, then the high word. */
  Int64,
  Float64,
  /** One channel, widened. Only the decoder has these. */
  WidenedInt64,
  WidenedFloat64,
}

/** What the decoder found. */
export enum Status {
  Ok,
  EndOfInput,
  BadHeader,
  OutOfSequence,
  BadSubframe,
  BadChecksum,
  SampleOutOfRange,
}
