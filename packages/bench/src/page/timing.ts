import { coderOf, type Recipe } from "../measure/coders.js";
import { type Entrant, javascript } from "../measure/contender.js";
import { measurePooled } from "../measure/pooled.js";

let entrant: Entrant;

const bench = {
  async enter(recipe: Recipe, arrayType: string, shape: number[]): Promise<void> {
    const buffer = await (await fetch("/array")).arrayBuffer();
    const data = new (Reflect.get(globalThis, arrayType))(buffer);
    entrant = await javascript(coderOf(recipe)).enter({ data, shape }, "wall");
  },
  time: (work: "encode" | "decode", calls: number) => entrant[work](calls),
  outcome: () => entrant.outcome(),
  measurePooled,
};

export type TimingPage = typeof bench;
Object.assign(globalThis, { bench });
