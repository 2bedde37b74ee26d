import type { Name } from "../../syntax/ast.ts";
import type { Span } from "../diagnostic.ts";
import { addImport, error, replace } from "./phrases.ts";

export const privateName = ({ text, span }: Name, module: string) =>
  error("module/private", span, `\`${text}\` is private to the module \`${module}\`.`, {
    suggestion: `Write \`pub\` before its declaration in \`${module}\`, or use something that is public there.`,
  });

/** `member` is what to import from the module; without it, the name is the module's own. */
export function notImported({ text, span }: Name, module: string, member?: string) {
  const edits = addImport(module, member);
  const message = member
    ? `\`${text}\` is declared in \`${module}\`, but isn't imported here.`
    : `The module \`${module}\` isn't imported as \`${text}\` here.`;
  return error("type/unknown-name", span, message, {
    suggestion: `Add \`${edits[0]?.text.trim()}\` at the top of the file.`,
    edits,
  });
}

export const fullModuleName = (span: Span, written: string, name: string) =>
  error("type/unknown-name", span, `The module \`${written}\` goes by \`${name}\` here.`, {
    suggestion: `Write \`${name}\`.`,
    edits: replace(span, name),
  });
