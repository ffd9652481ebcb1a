export interface Library {
  name: string;
  /** An SPDX identifier. */
  licence: string;
  copyright: string;
}

const ZSTANDARD: Library = {
  name: "Zstandard",
  licence: "BSD-3-Clause",
  copyright: "Copyright (c) Meta Platforms, Inc. and affiliates. All rights reserved.",
};

/** The libraries built into npm packages whose own licence files leave them out. */
export const COMPILED_IN: Record<string, Library[] | undefined> = {
  "@cornerstonejs/codec-charls": [
    {
      name: "CharLS",
      licence: "BSD-3-Clause",
      copyright: "Copyright (c) 2007, Jan de Vaan and Victor Derks. All rights reserved.",
    },
  ],
  "@hpcc-js/wasm-zstd": [
    ZSTANDARD,
    { name: "fzstd", licence: "MIT", copyright: "Copyright (c) 2020 Arjun Barrett" },
  ],
  lerc: [
    {
      name: "LERC",
      licence: "Apache-2.0",
      copyright:
        "Copyright 2015-2026 Esri. Esri grants its United States Patent 9,002,126 under clause 3 of the licence.",
    },
  ],
  numcodecs: [
    {
      name: "Blosc",
      licence: "BSD-3-Clause",
      copyright: "Copyright (c) 2009-2018 Francesc Alted, 2019-present Blosc Development team.",
    },
    { name: "LZ4", licence: "BSD-2-Clause", copyright: "Copyright (c) Yann Collet." },
    { name: "Snappy", licence: "BSD-3-Clause", copyright: "Copyright (c) 2011, Google Inc." },
    { name: "zlib", licence: "Zlib", copyright: "Copyright (c) Jean-loup Gailly and Mark Adler." },
    ZSTANDARD,
  ],
};
