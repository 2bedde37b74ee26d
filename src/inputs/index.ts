export { type Call, callOf, callsOf } from "./calls.ts";
export { exerciseFunction } from "./exercise.ts";
export type { Exercised, ExerciseOptions } from "./exercised.ts";
export { generateValue } from "./generate.ts";
export { Random } from "./random.ts";
export { shrink } from "./shrink.ts";
export { isBug, TRIAL_LIMITS, type Trial, tryCall } from "./trial.ts";
