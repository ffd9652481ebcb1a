const TURN_MILLISECONDS = 8;

/** Lets other tasks run. A timer would do so too, but browsers slow timers down in hidden tabs. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Works through items on this thread, in turns short enough for a page to stay responsive. */
export async function takeTurns<Item>(
  items: Iterable<Item>,
  signal: AbortSignal | undefined,
  work: (item: Item) => void,
): Promise<void> {
  let since = performance.now();
  for (const item of items) {
    if (performance.now() - since > TURN_MILLISECONDS) {
      await nextTask();
      since = performance.now();
    }
    signal?.throwIfAborted();
    work(item);
  }
}
