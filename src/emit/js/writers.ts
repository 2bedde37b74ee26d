// How each node of the typed tree is written. src/interpret/nodes.ts is the reference for what it must mean.
import type { Expr } from "../../tree/expr.ts";
import type { Node } from "../../tree/walk.ts";
import { assigning, type Body, type Sink, type Writers } from "./body.ts";
import { writeApply, writeCall } from "./calls.ts";
import { writeLambda } from "./closures.ts";
import { guardOf, writeChecks } from "./contracts.ts";
import { blockValue, ifValue, writeBlock, writeIf, writeLet, writeTry } from "./control.ts";
import * as data from "./data.ts";
import { writeHandle, writeScope, writeSpawn } from "./effects.ts";
import { routineOf } from "./functions.ts";
import { writeLoop, writeQuantifier } from "./loops.ts";
import { writeMatch } from "./matches.ts";
import { lazyInto, writeBinary, writeUnary } from "./operators.ts";
import { writeAssign, writeMutate } from "./places.ts";
import { descriptorIn, shapeOf } from "./shapes.ts";
import { call, constant, fieldPath, type Js, member, NULL, primary, quoted, UNDEFINED } from "./text.ts";

/** For an expression that gives no value. */
function jump(body: Body, statement: string): Js {
  body.line(statement);
  return UNDEFINED;
}

function value(body: Body, node: Expr): Js {
  switch (node.kind) {
    case "int":
    case "float":
    case "bool":
    case "string":
      return data.literal(body.module, node);
    case "unit":
      return NULL;
    case "none":
      return UNDEFINED;
    case "template":
      return data.writeTemplate(body, node);
    case "local": {
      const name = body.nameOf(node.local);
      if (body.frame.volatile.has(node.local.id)) return body.keep(primary(name), node);
      return { ...constant(name), atom: node.local.mutable ? "variable" : "constant" };
    }
    case "some":
      return data.wrapped(body, body.value(node.value), node.value.type);
    case "list":
    case "set":
    case "map":
    case "tuple":
      return data.writeCollection(body, node);
    case "range":
      return data.writeRange(body, node);
    case "struct":
    case "record":
      return data.writeStruct(body, node);
    case "variant":
      return data.writeVariant(body, node);
    case "field":
      return member(body.value(node.target), fieldPath(node.name));
    case "item":
      return member(body.value(node.target), `[${node.position}]`);
    case "index":
      return data.writeIndex(body, node);
    case "unwrap": {
      const optional = body.value(node.value);
      return body.checks
        ? body.helper("present", optional, body.site(node.span))
        : data.unwrapped(body, optional, node.type);
    }
    case "unary":
      return writeUnary(body, node);
    case "binary":
      return writeBinary(body, node);
    case "call":
      return writeCall(body, node, false);
    case "apply":
      return writeApply(body, node);
    case "mutate":
      return writeMutate(body, node);
    case "lambda":
      return writeLambda(body, node, false);
    case "forall":
    case "exists":
      return writeQuantifier(body, node);
    case "block":
      return blockValue(body, node);
    case "if":
      return ifValue(body, node);
    case "match":
    case "try":
    case "handle":
    case "scope": {
      const name = body.temporary("value");
      body.line(`let ${name};`);
      into(body, node, assigning(body, name));
      return constant(name);
    }
    case "throw":
      return jump(body, `throw new ${body.helper("Thrown", body.kept(node.value), body.site(node.span)).code};`);
    case "return":
      into(body, node.value, body.frame.exit as Sink);
      return UNDEFINED;
    case "break":
    case "continue":
      return jump(body, `${node.kind};`);
    case "unreachable":
    case "hole": {
      const [kind, observed] =
        node.kind === "hole" ? ["hole", `?${node.name} isn't filled`] : ["assert", "unreachable() was reached"];
      return jump(body, `throw ${body.helper("fault", quoted(kind), quoted(observed), body.site(node.span)).code};`);
    }
    case "spawn":
      return writeSpawn(body, node);
    case "await":
      return body.awaited(call(body.module.use("collect"), body.value(node.task)), body.module.waits.at(node));
    case "invalid":
      throw new Error(`${body.definition.id} has errors, and can't be run`);
  }
}

const JUMPS = new Set(["throw", "return", "break", "continue", "unreachable", "hole"]);

function put(body: Body, node: Expr, sink: Sink): void {
  if (sink.tail && node.kind === "binary" && lazyInto(body, node, sink)) return;
  if (sink.tail && node.kind === "call" && node.callee === body.definition.id) writeCall(body, node, true);
  else if (JUMPS.has(node.kind)) value(body, node);
  else sink.put(value(body, node), node);
}

function write(body: Body, node: Node, sink: Sink): void {
  switch (node.kind) {
    case "block":
      writeBlock(body, node, sink);
      break;
    case "if":
      writeIf(body, node, sink);
      break;
    case "match":
      writeMatch(body, node, sink);
      break;
    case "try":
      writeTry(body, node, sink);
      break;
    case "handle":
      writeHandle(body, node, sink);
      break;
    case "scope":
      writeScope(body, node, sink);
      break;
    case "let":
      writeLet(body, node);
      break;
    case "assign":
      writeAssign(body, node);
      break;
    case "assert":
      writeChecks(body, "assert", body.checks ? [node.condition] : []);
      break;
    case "expression":
      write(body, node.value, sink);
      break;
    case "while":
    case "forRange":
    case "forEach":
      writeLoop(body, node);
      break;
    default:
      put(body, node, sink);
  }
}

const into = (body: Body, node: Node, sink: Sink): void => body.from(node.span, () => write(body, node, sink));

export const WRITERS: Writers = {
  value,
  into,
  descriptor: descriptorIn,
  routine: (module, id) => routineOf(module, WRITERS, id),
  guard: (module, id) => guardOf(module, WRITERS, id),
  shape: (module, type, variant) => shapeOf(module, WRITERS, type, variant),
};
