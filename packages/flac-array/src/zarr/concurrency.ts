const CONCURRENT_REQUESTS = 8;

/** Keeps a few requests to the store under way, and starts no more after a failure. */
export async function forEachConcurrently<Item>(
  items: Iterable<Item>,
  action: (item: Item) => Promise<void>,
): Promise<void> {
  const waiting = items[Symbol.iterator]();
  let stopped = false;
  const lane = async (): Promise<void> => {
    for (let next = waiting.next(); !next.done && !stopped; next = waiting.next()) {
      await action(next.value);
    }
  };
  try {
    await Promise.all(Array.from({ length: CONCURRENT_REQUESTS }, lane));
  } finally {
    stopped = true;
  }
}
