// All that emitted code uses, apart from the library's natives. Nothing here needs Node.
export { callWaiting } from "../../runtime/effects/callbacks.ts";
export { leaving } from "../../runtime/effects/handlers.ts";
export { Thrown } from "../../runtime/effects/host.ts";
export { collect } from "../../runtime/effects/tasks.ts";
export { add, divide, multiply, negate, remainder, subtract, wideRemainder } from "../../runtime/integers.ts";
export { adopt, claim, concatLists, itemAt, ownList, pushed, rangeList, windowOf } from "../../runtime/lists.ts";
export { compare, equal, equalFloats, sortedKeys } from "../../runtime/order.ts";
export { floatToText, textOf } from "../../runtime/show.ts";
export { emptyTable, mapOf, ownTable, setOf, store, valueAt } from "../../runtime/tables.ts";
export { admit, charAt, concat, lengthOf } from "../../runtime/text.ts";
export { keep, ownData, some, unwrap } from "../../runtime/values.ts";
export * from "./support/checks.ts";
export * from "./support/effects.ts";
export { Fault } from "./support/host.ts";
export * from "./support/values.ts";
