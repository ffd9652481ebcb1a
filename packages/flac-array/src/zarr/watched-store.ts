import type { AsyncReadable, Readable } from "zarrita";

/** Tells a store's own failures from zarrita's: a lost network and bad metadata are both TypeErrors. */
export class WatchedStore {
  readonly readable: AsyncReadable;
  readonly #failures = new Set<unknown>();

  constructor(store: Readable) {
    const watch = async <Result>(request: () => Result): Promise<Awaited<Result>> => {
      try {
        return await request();
      } catch (error) {
        this.#failures.add(error);
        throw error;
      }
    };
    const getRange = store.getRange?.bind(store);
    this.readable = {
      // How a virtual store supplies its chunks to zarrita.
      ...("arrayExtensions" in store && { arrayExtensions: store.arrayExtensions }),
      get: (key, options) => watch(() => store.get(key, options)),
      getRange: getRange && ((key, range, options) => watch(() => getRange(key, range, options))),
    };
  }

  threw(error: unknown): boolean {
    return this.#failures.has(error);
  }
}
