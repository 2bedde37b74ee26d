export { type Call, callOf, callsOf } from "./calls.ts";
export { generateValue } from "./generate.ts";
export { Random } from "./random.ts";
export { shrink } from "./shrink.ts";
export { isBug, TRIAL_LIMITS, type Trial, tryCall } from "./trial.ts";
