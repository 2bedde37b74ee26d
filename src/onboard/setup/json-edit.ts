// Changes a JSON document's value while keeping its text.
//
// The old text is walked beside the new value. Whatever is still equal is copied as it stands, containers that changed
// keep their members' text and spacing, and only what is new is printed, in the document's own indentation.
import { isDeepStrictEqual } from "node:util";

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

interface Written {
  start: number;
  end: number;
  members: Member[];
}

interface Member {
  /** The white space before it. */
  lead: string;
  /** In an object, the key and the text from there to the value. */
  key?: string;
  label: string;
  value: Written;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\]]|[^\s"{}[\],:]+/g;

/** `text` is valid JSON. */
function layoutOf(text: string): Written {
  const tokens = text.matchAll(TOKEN);
  const next = (): RegExpExecArray => {
    const token = tokens.next();
    if (token.done) throw new Error("the JSON ends early");
    return token.value;
  };
  const read = (first: RegExpExecArray): Written => {
    const members: Member[] = [];
    let last = first;
    if (first[0] === "{" || first[0] === "[") {
      for (last = next(); last[0] !== "}" && last[0] !== "]"; last = next()) {
        const value = read(first[0] === "{" ? next() : last);
        const key = first[0] === "{" ? JSON.parse(last[0]) : undefined;
        members.push({ lead: spaceBefore(text, last.index), key, label: text.slice(last.index, value.start), value });
      }
    }
    return { start: first.index, end: last.index + last[0].length, members };
  };
  return read(next());
}

const spaceBefore = (text: string, offset: number) => text.slice(text.slice(0, offset).trimEnd().length, offset);

/** `text`, which is valid JSON, changed as little as is needed to hold `wanted`. */
export function withValue(text: string, wanted: unknown, lineEnd: string): string {
  const root = layoutOf(text);
  const firstLead = root.members[0]?.lead ?? "\n  ";
  const step = /[\r\n]/.test(firstLead) ? (/[^\r\n]*$/.exec(firstLead)?.[0] ?? "") : "";
  const textOf = ({ start, end }: Written) => text.slice(start, end);
  const print = (value: unknown, lead: string) =>
    /[\r\n]/.test(lead) ? JSON.stringify(value, null, step).replaceAll("\n", lead) : JSON.stringify(value);

  /** `lead` is the line end and indentation of the line on which the value starts, if it has one of its own. */
  const rewrite = (written: Written, value: unknown, lead: string): string => {
    const old: unknown = JSON.parse(textOf(written));
    if (isDeepStrictEqual(old, value)) return textOf(written);
    const { members } = written;
    const last = members.at(-1);
    if (!last) return print(value, lead);
    const newLead = last.lead.replace(/^\s*[\r\n]/, lineEnd);
    const keep = (member: Member, item: unknown) =>
      member.lead + member.label + rewrite(member.value, item, member.lead.replace(/^\s*[\r\n]/, lineEnd));
    let parts: string[];
    if (isObject(old) && isObject(value)) {
      // Of a repeated key only the last counts, so the others stay as they are.
      const counts = (member: Member) => members.findLast(({ key }) => key === member.key) === member;
      const colon = /\s*:\s*$/.exec(last.label)?.[0];
      parts = members.flatMap((member) => {
        if (member.key === undefined || !Object.hasOwn(value, member.key)) return [];
        return counts(member) ? keep(member, value[member.key]) : member.lead + member.label + textOf(member.value);
      });
      for (const [key, item] of Object.entries(value)) {
        if (!Object.hasOwn(old, key)) parts.push(newLead + JSON.stringify(key) + colon + print(item, newLead));
      }
    } else if (Array.isArray(old) && Array.isArray(value)) {
      const isGone = (item: unknown) => !value.some((other) => isDeepStrictEqual(item, other));
      parts = value.map((item, at) => {
        const same = [at, ...old.keys()].find((index) => isDeepStrictEqual(old[index], item));
        const member = members[same ?? (isGone(old[at]) ? at : -1)];
        return member ? keep(member, item) : newLead + print(item, newLead);
      });
    } else return print(value, lead);
    return text.charAt(written.start) + parts.join(",") + text.slice(last.value.end, written.end);
  };
  return text.slice(0, root.start) + rewrite(root, wanted, lineEnd) + text.slice(root.end);
}
