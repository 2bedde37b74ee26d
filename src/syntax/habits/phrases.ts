// Habits that are a fixed phrase. A phrase counts when it starts at a token shortly before the mismatch and reaches it.
import { foreign, type Habit } from "../../diagnostics/wording/syntax-foreign.ts";
import { startsLine } from "../tokens.ts";
import type { Recogniser, Scene } from "./scene.ts";

type Place = (scene: Scene, index: number) => boolean;
/** The replacement is as for `String.replace`. Without one, the repair isn't mechanical. */
type Replacement = string | ((...groups: string[]) => string) | undefined;
type Phrase = [where: Place, pattern: string, replacement: Replacement, habit: Habit];

const found: Place = (scene, index) => index === scene.index;
const top: Place = (scene, index) => found(scene, index) && scene.expectsDeclaration;
const declaring: Place = (scene, index) => index === 0 || scene.at(index - 1).kind === "pub";
const statement: Place = (scene, index) => index > 0 && scene.statementStart(index) === index;
const anywhere: Place = () => true;
const afterOperand: Place = (scene, index) => found(scene, index) && scene.expectsOperator;
const afterType: Place = (scene, index) => found(scene, index) && scene.followsType;
const inSignature: Place = (scene, index) => found(scene, index) && scene.expects("requires") && !scene.expectsOperator;
const member: Place = (scene, index) =>
  !scene.expectsOperator &&
  !scene.expectsExpression &&
  (/^[{(,;]$/.test(scene.at(index - 1).text) || startsLine(scene.at(index)));
const pattern: Place = (scene, index) => found(scene, index) && scene.expectsPattern;

const dotted = (path: string) =>
  path
    .replace(/^(?:\.+\/|crate::|self::)+|\.(?:[jt]s|mort)$/g, "")
    .replace(/\/|::/g, ".")
    .replaceAll("-", "_");

/** In a pattern, NAME is a name, PATH a dotted one, and END the end of a word. */
const PHRASES: Phrase[] = [
  [top, "(?:export default|export|public) +", "pub ", "pub"],
  [declaring, "pub\\((?:crate|super)\\)", "pub", "pub"],
  [top, "static(?= NAME *[:=])", "const", "topLevelLet"],
  [top, "(?:private|internal|static|final|open|data) +", "", "modifier"],
  [top, "(?:async|suspend) +", "", "async"],
  [top, "(?:def|function|func|fun)(?= +NAME|<)", "fn", "fn"],
  [top, "(?:let|val)(?= +NAME *[:=])", "const", "topLevelLet"],
  [top, "(?:var|let mut) +NAME", undefined, "topLevelVar"],
  [top, "(?:impl|trait|extension|protocol)END", undefined, "methods"],
  [top, "(?:package|module|mod) +PATH;?(?= *(?:\\n|$))", "", "package"],
  [
    top,
    "use +([\\w:]+?)::(\\{[^}]*\\}|[A-Z]\\w*);?",
    (path, names) => `import ${dotted(path)}.{${names.replace(/[{}]/g, "")}}`,
    "import",
  ],
  [top, "use +([\\w:.]+)(?=;| as |\\s*$)", (path) => `import ${dotted(path)}`, "import"],
  [
    top,
    "from +\\.*(PATH) +import +(?:\\(([^)]+)\\)|(NAME(?: as NAME)?(?:, *NAME(?: as NAME)?)*))",
    "import $1.{$2$3}",
    "import",
  ],
  [top, "(?:from +PATH +import|use) ", undefined, "import"],
  [
    declaring,
    "import +(?:type +)?\\{([^}]*)\\} *from *[\"']([\\w./-]+)[\"']",
    (names, path) => `import ${dotted(path)}.{${names.trim()}}`,
    "import",
  ],
  [
    declaring,
    "import +(?:\\* as )?(NAME) +from *[\"']([\\w./-]+)[\"']",
    (name, path) => `import ${dotted(path)} as ${name}`,
    "import",
  ],
  [declaring, "import +[\"']([\\w./-]+)[\"']", (path) => `import ${dotted(path)}`, "import"],
  [declaring, "import +(PATH)\\.\\*", undefined, "import"],
  [declaring, "type +(NAME) +struct(?= *\\{)", "struct $1", "struct"],
  [declaring, "(struct +NAME) *\\(", undefined, "tupleStruct"],

  [statement, "let +mutEND(?= *[\\p{L}_(\\[])", "var", "letMut"],
  [statement, "(?:const|val)(?= +[\\p{L}_\\[{(])", "let", "localConst"],
  [statement, "(NAME) *:=", "var $1 =", "walrus"],
  [statement, "(NAME(?:, *NAME)+) *:=", "var ($1) =", "walrus"],
  [statement, "(let|var) +(NAME(?:, *NAME)+) *=", "$1 ($2) =", "bareTuple"],
  [statement, "(?:loop|for) *\\{", "while true {", "loop"],
  [statement, "(?:do|repeat)(?= *\\{)", undefined, "doWhile"],
  [statement, "raise(?= +NAME)", "throw", "throw"],
  [statement, "(?:send|delegate|broadcast)(?= +NAME)", undefined, "messaging"],
  [anywhere, "(?:elif|elsif|elseif)(?= +[^=\\s])", "else if", "elseIf"],
  [anywhere, "finally(?= *[{:])", undefined, "finally"],
  [anywhere, "catch *\\( *(NAME)(?: *: *(?:any|unknown|Exception))? *\\)", "catch $1", "catch"],
  [anywhere, "catch *\\( *(NAME) *: *(PATH) *\\)", "catch $1: $2", "catch"],
  [anywhere, "catch *\\( *(PATH) +(NAME) *\\)", "catch $2: $1", "catch"],
  [anywhere, "catch +(\\p{Lu}[\\w.]*) +as +(NAME)", "catch $2: $1", "catch"],
  [anywhere, "catch +(\\p{Lu}[\\w.]*)(?= *\\{)", "catch _: $1", "catch"],
  [anywhere, "catch(?= *\\{)", "catch _", "catch"],
  [anywhere, "new +(?=\\p{Lu})", "", "new"],

  [afterOperand, "andEND", "&&", "and"],
  [afterOperand, "orEND", "||", "or"],
  [afterOperand, "is +notEND", "!=", "equality"],
  [afterOperand, "(?:!==|<>)", "!=", "equality"],
  [afterOperand, "(?:===|is(?= +(?:None|none|null|nil|[Tt]rue|[Ff]alse)END))", "==", "equality"],
  [afterOperand, "(?:is|instanceof)END", undefined, "typeTest"],
  [afterOperand, "=<", "<=", "comparison"],
  [afterOperand, "(?:\\.\\.<|untilEND)", "..", "range"],
  [afterOperand, "\\.\\.\\.", "..=", "range"],
  [afterOperand, '\\+\\+(?= *[\\p{L}"\\[(])', "+", "concatenation"],
  [anywhere, "\\?:(?= )(?<= \\?:)", "??", "elvis"],
  [anywhere, "(NAME)::<[^<>]*>(?=\\()", "$1", "typeArguments"],
  [found, "::(?=NAME|\\{)(?<=\\w::)", ".", "path"],
  [pattern, "\\.\\.\\.", "..", "spread"],
  [pattern, "\\*(?=NAME)", "..", "spread"],
  [pattern, "(?:&|\\.(?=\\p{Lu})|\\| *)", "", "patternPrefix"],
  [pattern, "else(?= *(?:=>|->))", "_", "defaultArm"],

  [afterType, " *\\| *(?:null|undefined|None|nil|none)END(?: *\\| *(?:null|undefined))?", "?", "optionalType"],
  [inSignature, "(?:throws|raises) +(PATH(?:, *PATH)*)", "! [$1]", "throws"],
  [inSignature, "(?:throws|raises) +(?=\\[)", "! ", "throws"],
  [inSignature, "(?:throws|raises)END", undefined, "throws"],
  [
    anywhere,
    "! *(\\p{Lu}[\\w.]*(?: *[,|] *\\p{Lu}[\\w.]*)*)(?<=\\)(?: *->[^!\\n]*)? *![^!\\n]*)",
    (errors) => `! [${errors.replace(/ *\| */g, ", ")}]`,
    "bareList",
  ],
  [anywhere, "uses +(\\p{Lu}[\\w.]*(?:, *\\p{Lu}[\\w.]*)*)", "uses [$1]", "bareList"],
  [anywhere, "(uses *\\[[^\\]]*\\])(\\s*)(! *\\[[^\\]]*\\])", "$3$2$1", "signatureOrder"],
  [
    anywhere,
    "((?:(?:uses|!) *\\[[^\\]]*\\] *)+)(->[^{\\n]*?)(?= *(?:\\{|\\n|$|requires|ensures))",
    (lists, result) => `${result} ${lists.trim()}`,
    "signatureOrder",
  ],
  [
    anywhere,
    "(requires|ensures|invariant|example|decreases):(?<=\\s\\w+:)(?=[^\\n]*(?:[<>=]|\\())",
    "$1",
    "clauseColon",
  ],
  [anywhere, "cost *(?::|<|==?)? *(?=O\\(|\\d)", "cost <= ", "costBound"],

  [member, "(?:&(?:mut )?)?self(?= *[,)])", undefined, "selfParameter"],
  [member, "(?:pub|public|private|readonly|let|var|val|mut|_) +(?=NAME\\?? *:)", "", "memberModifier"],
  [member, "case +(?=NAME)", "", "enumCase"],
];

let compiled: RegExp[] | undefined;

const compile = (source: string) =>
  new RegExp(
    source
      .replaceAll("PATH", "NAME(?:\\.NAME)*")
      .replaceAll("NAME", "[\\p{L}_][\\p{L}\\p{M}\\d_]*")
      .replaceAll("END", "(?![\\p{L}\\d_])"),
    "uy",
  );

const MAX_TOKENS = 24;
const MAX_LENGTH = 1000;

export const phrase: Recogniser = (scene) => {
  compiled ??= PHRASES.map(([, source]) => compile(source));
  const first = Math.max(0, scene.index - MAX_TOKENS);
  const origin = Math.max(0, scene.at(first).start - 1);
  const last = Math.min(scene.index, scene.tokens.length - 1);
  const window = scene.text.slice(origin, scene.at(last).start + MAX_LENGTH);
  for (let index = first; index <= last; index++) {
    const { start, kind } = scene.at(index);
    if (kind === "<text>") continue;
    for (const [number, [where, , replacement, habit]] of PHRASES.entries()) {
      const expression = compiled[number] as RegExp;
      expression.lastIndex = start - origin;
      const groups = expression.exec(window);
      const span = { start, end: start + (groups?.[0].length ?? 0) };
      if (!groups || span.end < scene.previous.end || !where(scene, index)) continue;
      const group = (at: number) => groups[at] ?? "";
      const text =
        typeof replacement === "function"
          ? replacement(group(1), group(2))
          : replacement?.replace(/\$(\d)/g, (_, at) => group(Number(at)));
      if (text === groups[0]) continue;
      // A suffix is written without a space before it.
      const edit = { span: text === "?" ? { ...span, start: scene.previous.end } : span, text: text ?? "" };
      return foreign(
        habit,
        { start, end: start + groups[0].trimEnd().length },
        text === undefined ? undefined : [edit],
      );
    }
  }
  return undefined;
};
