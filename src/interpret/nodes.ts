// The meaning of each node of the typed tree, as a closure (see flow.ts).
import { normalize } from "../runtime/integers.ts";
import { admit } from "../runtime/text.ts";
import { type Data, keep, keyOf, some, type Tuple, type Value } from "../runtime/values.ts";
import type { Node } from "../tree/walk.ts";
import { compileCheck } from "./contracts.ts";
import { compileBlock, compileLet, compileMatch, compileTry } from "./control.ts";
import {
  compileCollection,
  compileIndex,
  compileRange,
  compileStruct,
  compileTemplate,
  compileVariant,
  unwrapAt,
} from "./data.ts";
import { andThen, BREAK, CONTINUE, type Flow, RETURN, readSlot, sequence, writeSlot } from "./flow.ts";
import { compileApply, compileCall, compileLambda } from "./functions.ts";
import { compileHandle } from "./handlers.ts";
import { compileLoop, compileQuantifier } from "./loops.ts";
import { Thrown } from "./machine.ts";
import { compileBinary, compileUnary } from "./operators.ts";
import { compileAssign, compileMutate } from "./places.ts";
import type { Check, Scope } from "./scope.ts";
import { compileAwait, compileScope, compileSpawn } from "./tasks.ts";

const always =
  (value: Value): Flow =>
  () =>
    value;

export function compileNode(scope: Scope, node: Node, tail: boolean): Flow {
  const site = scope.site(node.span);
  const { machine } = scope;
  switch (node.kind) {
    case "int":
      return always(normalize(node.value));
    case "float":
    case "bool":
      return always(node.value);
    case "string":
      return always(admit(node.value));
    case "unit":
      return always(null);
    case "none":
      return always(undefined);
    case "template":
      return compileTemplate(scope, node);
    case "local": {
      const slot = scope.slotOf(node.local);
      return scope.volatile.has(node.local.id) ? (frame) => keep(frame[slot]) : readSlot(slot);
    }
    case "some":
      return scope.operands(
        [node.value],
        ([value]) =>
          (frame) =>
            some(value(frame)),
      );
    case "list":
    case "set":
    case "map":
    case "tuple":
      return compileCollection(scope, node);
    case "range":
      return compileRange(scope, node);
    case "struct":
    case "record":
      return compileStruct(scope, node);
    case "variant":
      return compileVariant(scope, node);
    case "field": {
      const key = keyOf(node.name);
      return scope.operands(
        [node.target],
        ([target]) =>
          (frame) =>
            (target(frame) as Data)[key] as Value,
      );
    }
    case "item":
      return scope.operands(
        [node.target],
        ([target]) =>
          (frame) =>
            (target(frame) as Tuple)[node.position],
      );
    case "index":
      return compileIndex(scope, node);
    case "unwrap":
      return scope.operands(
        [node.value],
        ([value]) =>
          (frame) =>
            unwrapAt(scope, site, value(frame)),
      );
    case "unary":
      return compileUnary(scope, node);
    case "binary":
      return compileBinary(scope, node, tail);
    case "call":
      return compileCall(scope, node, tail);
    case "apply":
      return compileApply(scope, node);
    case "mutate":
      return compileMutate(scope, node);
    case "lambda":
      return compileLambda(scope, node);
    case "forall":
    case "exists":
      return compileQuantifier(scope, node);
    case "block":
      return compileBlock(scope, node, tail);
    case "if":
      return scope.operands([node.condition], ([condition]) => {
        const body = scope.flow(node.body, tail);
        const otherwise = node.otherwise ? scope.flow(node.otherwise, tail) : always(null);
        return (frame) => (condition(frame) ? body(frame) : otherwise(frame));
      });
    case "match":
      return compileMatch(scope, node, tail);
    case "try":
      return compileTry(scope, node);
    case "throw": {
      const error = scope.kept(node.value);
      return (frame) =>
        andThen(error(frame), (value) => {
          throw new Thrown(value as Data, site);
        });
    }
    case "return":
      return sequence([writeSlot(scope.resultSlot, scope.flow(node.value, scope.allowsTailCalls))], () => RETURN);
    case "break":
      return () => BREAK;
    case "continue":
      return () => CONTINUE;
    case "unreachable":
      return () => {
        throw machine.fault("assert", site, "unreachable() was reached");
      };
    case "handle":
      return compileHandle(scope, node);
    case "scope":
      return compileScope(scope, node);
    case "spawn":
      return compileSpawn(scope, node);
    case "await":
      return compileAwait(scope, node);
    case "hole":
      return () => {
        throw machine.fault("hole", site, `?${node.name} isn't filled`);
      };
    case "invalid":
      return () => {
        throw new Error(`${scope.definition.id} has errors, and can't be run`);
      };
    case "let":
      return compileLet(scope, node);
    case "assign":
      return compileAssign(scope, node);
    case "assert": {
      const check = compileCheck(scope, "assert", [node.condition]) as Check;
      return (frame) => {
        check(frame);
        return null;
      };
    }
    case "expression":
      return scope.flow(node.value);
    case "while":
    case "forRange":
    case "forEach":
      return compileLoop(scope, node);
  }
}
