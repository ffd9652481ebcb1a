export type Awaitable<Value> = Value | Promise<Value>;

/** Work that is written once for both containers: h5wasm answers at once, and a Zarr store later. */
export type Steps<Result> = Generator<unknown, Result, unknown>;

/** What `await` is to an async function: `yield* wait(value)`. */
export function* wait<Value>(value: Awaitable<Value>): Steps<Value> {
  return (yield value) as Value;
}

export function runSync<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

export async function runAsync<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}
