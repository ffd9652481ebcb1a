export type Clock = "wall" | "cpu";

/** Does some work this many times, wherever it lives, and gives the seconds that it took. */
export type Trial = (calls: number) => Promise<number>;

export interface Pace {
  clock: Clock;
  /** Samples of each trial. */
  rounds: number;
  /** A sample repeats its work until it lasts about this long. 0 means one call, with no warm-up. */
  sampleSeconds: number;
  /** Work done before the first sample, so that the code is optimised and the heap has grown. */
  warmUpSeconds: number;
}

function seconds(clock: Clock): number {
  if (clock === "wall") return performance.now() / 1e3;
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function trialOf(work: () => unknown, clock: Clock): Trial {
  return async (calls) => {
    const start = seconds(clock);
    for (let call = 0; call < calls; call++) await work();
    return seconds(clock) - start;
  };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Warms a trial up, and gives the calls that fill one sample. */
async function calibrate(trial: Trial, pace: Pace): Promise<number> {
  if (pace.sampleSeconds === 0) return 1;
  for (let calls = 1, spent = 0; ; ) {
    const elapsed = await trial(calls);
    spent += elapsed;
    if (elapsed < pace.sampleSeconds / 2) calls *= 2;
    else if (spent >= pace.warmUpSeconds) return Math.ceil((calls * pace.sampleSeconds) / elapsed);
  }
}

/** Waits, for up to two seconds, for the threads on which Node optimises code to fall idle. */
async function settle(): Promise<void> {
  for (let pauses = 0; pauses < 100 && "process" in globalThis; pauses++) {
    const before = seconds("cpu");
    await new Promise((resolve) => setTimeout(resolve, 20));
    if (seconds("cpu") - before < 0.001) return;
  }
}

/**
 * The median seconds of one call of each trial. The trials take turns, and a different one opens
 * each round, so that a slow spell of the machine falls on all of them.
 */
export async function race(trials: Trial[], pace: Pace): Promise<number[]> {
  const calls: number[] = [];
  for (const trial of trials) calls.push(await calibrate(trial, pace));
  await settle();
  const samples = trials.map((): number[] => []);
  for (let round = 0; round < pace.rounds; round++) {
    for (let turn = 0; turn < trials.length; turn++) {
      const index = (round + turn) % trials.length;
      samples[index].push((await trials[index](calls[index])) / calls[index]);
    }
  }
  return samples.map(median);
}

/** `race` for functions of this thread. */
export function raceHere(works: (() => unknown)[], pace: Pace): Promise<number[]> {
  return race(
    works.map((work) => trialOf(work, pace.clock)),
    pace,
  );
}

/** Fewer rounds, for work that takes a good part of a second. */
export function heavy(pace: Pace): Pace {
  return { ...pace, rounds: Math.ceil(pace.rounds / 5) };
}
