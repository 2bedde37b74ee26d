// Mortise's entries in .mcp.json and .claude/settings.json. Everything else in those files is the person's.
import { type Change, leftAlone, planChange } from "./changes.ts";
import { isObject, type JsonObject, withValue } from "./json-edit.ts";
import { isOwnHook, type Launcher } from "./launcher.ts";

const SERVER = "mortise";

const MATCHERS = {
  PreToolUse: "Write|Edit|MultiEdit|Bash",
  PostToolUse: "Write|Edit|MultiEdit|Bash",
  Stop: undefined,
};

/** A key that holds another kind of value than Claude Code reads there. */
class Misshapen extends Error {}

function objectAt(parent: JsonObject, key: string): JsonObject {
  parent[key] ??= {};
  const value = parent[key];
  if (!isObject(value)) throw new Misshapen(`"${key}" isn't an object`);
  return value;
}

function listAt(parent: JsonObject, key: string): unknown[] {
  parent[key] ??= [];
  const value = parent[key];
  if (!Array.isArray(value)) throw new Misshapen(`"${key}" isn't a list`);
  return value;
}

function include(list: unknown[], item: string): void {
  if (!list.includes(item)) list.push(item);
}

function planJson(root: string, file: string, change: (document: JsonObject) => void): Change {
  return planChange(root, file, (stored, lineEnd) => {
    const text = stored.trim() ? stored : `{}${lineEnd}`;
    try {
      const document: unknown = JSON.parse(text);
      if (!isObject(document)) throw new Misshapen("it doesn't hold a JSON object");
      change(document);
      return withValue(text, document, lineEnd);
    } catch (error) {
      if (error instanceof SyntaxError) throw leftAlone(file, notJson(error, text));
      throw error instanceof Misshapen ? leftAlone(file, error.message) : error;
    }
  });
}

/** Passes over what JSON is made of, and captures anything else. Node's own message often has no position. */
const FLAW =
  /"(?:[^"\\\n]|\\.)*"|true|false|null|-?\d[\d.eE+-]*|(?<comment>\/[/*])|(?<comma>,(?=\s*[\]}]))|(?<other>[^ \t\r\n{}[\]:,])/g;

function notJson({ message }: SyntaxError, text: string): string {
  const flaw = [...text.matchAll(FLAW)].find(({ groups = {} }) => Object.values(groups).some(Boolean));
  const named = flaw?.groups?.comment ? "a comment" : flaw?.groups?.comma && "a comma after the last item";
  const position = (named ? undefined : /at position (\d+)/.exec(message)?.[1]) ?? flaw?.index;
  const line = position === undefined ? "" : `, line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
  return `it isn't valid JSON${line} (${named ? `JSON doesn't allow ${named}` : message.replace(/\s+/g, " ")})`;
}

export function planServer(root: string, launcher: Launcher): Change {
  return planJson(root, ".mcp.json", (document) => {
    const server = objectAt(objectAt(document, "mcpServers"), SERVER);
    // The person runs the server over HTTP.
    if (server.url !== undefined) return;
    server.command = launcher.command;
    const old = listAt(server, "args");
    const flags = old.includes("mcp") ? old.slice(old.indexOf("mcp") + 1) : [];
    server.args = [...launcher.args, "mcp", ...flags];
  });
}

export function planSettings(root: string, launcher: Launcher): Change {
  return planJson(root, ".claude/settings.json", (document) => {
    include(listAt(document, "enabledMcpjsonServers"), SERVER);
    const permissions = objectAt(document, "permissions");
    include(listAt(permissions, "allow"), `mcp__${SERVER}`);
    include(listAt(permissions, "ask"), "Bash(mortise seal:*)");
    const hooks = objectAt(document, "hooks");
    for (const [event, matcher] of Object.entries(MATCHERS)) {
      hooks[event] = withOwnHook(listAt(hooks, event), matcher, `${launcher.shell} hook`);
    }
  });
}

/** Keeps the first group that is all ours, with what the person added to it, and takes our hook out of the others. */
function withOwnHook(groups: unknown[], matcher: string | undefined, command: string): unknown[] {
  const isOurs = (hook: unknown): hook is JsonObject => isObject(hook) && isOwnHook(hook.command);
  let placed = false;
  const kept = groups.flatMap((group) => {
    if (!isObject(group) || !Array.isArray(group.hooks)) return [group];
    const ours = group.hooks.find(isOurs);
    if (!ours) return [group];
    const others = group.hooks.filter((hook) => !isOurs(hook));
    if (placed || (others.length > 0 && group.matcher !== matcher)) {
      return others.length > 0 ? [{ ...group, hooks: others }] : [];
    }
    placed = true;
    ours.command = command;
    return [
      { ...group, ...(matcher && { matcher }), hooks: group.hooks.filter((hook) => hook === ours || !isOurs(hook)) },
    ];
  });
  return placed ? kept : [...kept, { ...(matcher && { matcher }), hooks: [{ type: "command", command }] }];
}
