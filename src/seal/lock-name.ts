/** On its own, so that the PreToolUse hook can know it without loading the compiler. */
export const LOCK_NAME = "mortise.lock";
