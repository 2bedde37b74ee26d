import { generatorOf, randomFloat, randomInt } from "../random.ts";
import type { Int } from "../values.ts";
import type { Operations } from "./operation.ts";

export const freshSeed = (): number => Math.floor(Math.random() * 2 ** 53);

export function operations(seed: Int = freshSeed()): Operations {
  const next = generatorOf(seed);
  return [
    ["@Random.int", ([low, high]) => randomInt(low as Int, high as Int, next)],
    ["@Random.float", () => randomFloat(next)],
    ["@Random.bool", () => next() % 2 === 1],
  ];
}
