import { withContext } from "@scicodecs/core/internal";
import { streamName } from "@scicodecs/format/internal";

/** Names the stream in a failure. The name is made only then, as there may be millions. */
export function inStream<Result>(index: number, shape: number[], action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    return withContext(streamName(index, shape), () => {
      throw error;
    });
  }
}
