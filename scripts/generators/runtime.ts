// The runtime as JavaScript, cut into its top-level statements, so that `build` can pick those that a program needs
// without a bundler of its own.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Identifier, ImportDeclaration, Literal, Node } from "acorn";
import { full } from "acorn-walk";
import { type BuildOptions, buildSync } from "esbuild";
import type { RuntimePiece } from "../../src/emit/module/runtime-piece.ts";
import { statementsIn, variablesIn } from "../../src/emit/module/statements.ts";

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

/** A browser can then load the runtime for a program's pure modules, and a script can hold it too. */
function withoutImport({ specifiers, source }: ImportDeclaration): string {
  const module = `globalThis.process?.getBuiltinModule(${source.raw})`;
  const bindings = specifiers.map((each) => {
    const member = each.type === "ImportSpecifier" ? `?.${nameOf(each.imported)}` : "";
    return `const ${each.local.name} = ${module}${member};`;
  });
  return bindings.join("\n");
}

const nameOf = (node: Identifier | Literal): string => (node.type === "Identifier" ? node.name : String(node.value));

function assignedIn(root: Node): string[] {
  const names: string[] = [];
  full(root, (node) => {
    const target = node.type === "UpdateExpression" ? node.argument : node.type === "AssignmentExpression" && node.left;
    if (target && target.type !== "MemberExpression") names.push(...variablesIn(target));
  });
  return names;
}

export function generate(): string {
  const bundle = bundleOf(allExports());
  const all = statementsIn(bundle);
  const statements = all.filter(({ node }) => node.type !== "ExportNamedDeclaration");
  const topLevel = new Set(statements.flatMap(({ declares }) => declares));
  const assigned = new Set(statements.flatMap(({ node }) => assignedIn(node)));
  const pieces = statements.map(({ node, declares, mentions }): RuntimePiece => {
    const text = node.type === "ImportDeclaration" ? withoutImport(node) : bundle.slice(node.start, node.end);
    // esbuild makes every variable a `var`, but V8 folds only a `const` into the code that uses it.
    const isConstant = /^var \S+ = /.test(text) && !declares.some((name) => assigned.has(name));
    return {
      declares,
      uses: [...mentions].filter((name) => topLevel.has(name) && !declares.includes(name)),
      code: text.replace(/^var /, isConstant ? "const " : "let "),
    };
  });
  const names = all
    .flatMap(({ node }) => (node.type === "ExportNamedDeclaration" ? node.specifiers : []))
    .map(({ exported, local }) => [nameOf(exported), nameOf(local)]);
  return `import type { RuntimePiece } from "../emit/module/runtime-piece.ts";

/** Each after those that it needs when it is loaded. */
export const RUNTIME_PIECES: RuntimePiece[] = JSON.parse(${JSON.stringify(JSON.stringify(pieces))});
/** The top-level name of each export, by \`FILE#NAME\`. */
export const RUNTIME_NAMES = new Map<string, string>(JSON.parse(${JSON.stringify(JSON.stringify(names))}));
`;
}
