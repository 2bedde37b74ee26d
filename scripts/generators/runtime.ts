// The runtime as JavaScript, cut into its top-level statements, so that `build` can pick those that a program needs
// without a bundler of its own.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, buildSync } from "esbuild";
import ts from "typescript";
import type { RuntimePiece } from "../../src/emit/module/runtime-piece.ts";

const src = fileURLToPath(new URL("../../src/", import.meta.url));
const OPTIONS = {
  absWorkingDir: src,
  bundle: true,
  write: false,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  charset: "utf8",
  external: ["node:*"],
  logLevel: "error",
} satisfies BuildOptions;

/** Each export of each file, as `FILE#NAME`. */
function allExports(): string[] {
  const files = readdirSync(join(src, "runtime"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `runtime/${file.replaceAll("\\", "/")}`);
  const entryPoints = ["emit/js/runtime.ts", ...files.sort()].map((file) => `./${file}`);
  const { metafile } = buildSync({ ...OPTIONS, entryPoints, outdir: "unused", metafile: true });
  return Object.values(metafile.outputs).flatMap(({ entryPoint, exports }) =>
    exports.map((name) => `${entryPoint}#${name}`),
  );
}

function bundleOf(exports: string[]): string {
  const contents = exports.map((key) => {
    const [file, name] = key.split("#");
    return `export { ${name} as ${JSON.stringify(key)} } from "./${file}";`;
  });
  const stdin = { contents: contents.join("\n"), resolveDir: src };
  return buildSync({ ...OPTIONS, stdin }).outputFiles[0]?.text ?? "";
}

function identifiersIn(root: ts.Node): ts.Identifier[] {
  const found: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** esbuild has renamed every local that has a top-level name, so only properties can be mistaken for one. */
function isVariable(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) return parent.propertyName !== name;
  const isMember =
    ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isClassElement(parent);
  return !(isMember || ts.isMethodDeclaration(parent)) || parent.name !== name;
}

function isChanged({ parent }: ts.Identifier, name: string): boolean {
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return /\+\+|--/.test(parent.getText());
  // A list or an object may be the target of an assignment.
  if (ts.isArrayLiteralExpression(parent) || ts.isShorthandPropertyAssignment(parent)) {
    const target = ts.isArrayLiteralExpression(parent) ? parent : parent.parent;
    return ts.isBinaryExpression(target.parent) && target.parent.left === target;
  }
  if (!ts.isBinaryExpression(parent) || parent.left.getText() !== name) return false;
  const { kind } = parent.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

function declaredBy(statement: ts.Statement): string[] {
  const patterns = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.map(({ name }) => name)
    : ts.isImportDeclaration(statement)
      ? [statement.importClause]
      : [ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? statement.name : undefined];
  return patterns.flatMap((node) => (node ? identifiersIn(node).filter(isVariable) : [])).map(({ text }) => text);
}

/** A browser can then load the runtime for a program's pure modules, and a script can hold it too. */
function withoutImport({ importClause, moduleSpecifier }: ts.ImportDeclaration): string {
  const bindings = importClause
    ?.getText()
    .replace(/^\* as /, "")
    .replaceAll(" as ", ": ");
  return `const ${bindings} = globalThis.process?.getBuiltinModule(${moduleSpecifier.getText()}) ?? {};`;
}

export function generate(): string {
  const file = ts.createSourceFile("runtime.js", bundleOf(allExports()), ts.ScriptTarget.ES2022, true);
  const statements = file.statements.filter((statement) => !ts.isExportDeclaration(statement));
  const topLevel = new Set(statements.flatMap(declaredBy));
  const variablesIn = (node: ts.Node) =>
    identifiersIn(node).filter((name) => topLevel.has(name.text) && isVariable(name));
  const changed = new Set(variablesIn(file).flatMap((name) => (isChanged(name, name.text) ? name.text : [])));
  const pieces = statements.map((statement): RuntimePiece => {
    const declares = declaredBy(statement);
    const uses = new Set(variablesIn(statement).map(({ text }) => text));
    // esbuild makes every variable a `var`, but V8 folds only a `const` into the code that uses it.
    const isConstant = /^var \S+ = /.test(statement.getText()) && !declares.some((name) => changed.has(name));
    return {
      declares,
      uses: [...uses].filter((name) => !declares.includes(name)),
      code: ts.isImportDeclaration(statement)
        ? withoutImport(statement)
        : statement.getText().replace(/^var /, isConstant ? "const " : "let "),
    };
  });
  const names = file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => (exportClause && ts.isNamedExports(exportClause) ? [...exportClause.elements] : []))
    .map(({ name, propertyName }) => [name.text, (propertyName ?? name).text]);
  return `import type { RuntimePiece } from "../emit/module/runtime-piece.ts";

/** Each after those that it needs when it is loaded. */
export const RUNTIME_PIECES: RuntimePiece[] = JSON.parse(${JSON.stringify(JSON.stringify(pieces))});
/** The top-level name of each export, by \`FILE#NAME\`. */
export const RUNTIME_NAMES = new Map<string, string>(JSON.parse(${JSON.stringify(JSON.stringify(names))}));
`;
}
