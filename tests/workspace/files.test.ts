import { execFileSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withLineEndsOf } from "../../src/workspace/files/line-ends.ts";
import { Refusal } from "../../src/workspace/refusal.ts";
import { folderWith } from "../support/binary.ts";
import { codesOf, projectWith, workspaceAt, workspaceWith } from "./support.ts";

const FINE = "pub fn one() -> Int { 1 }\n";
const TEXT = '// café 😀\npub fn f() -> Int {\n  "é😀"\n}\n';
const crlf = (text) => text.replaceAll("\n", "\r\n");
const FORMS = {
  "UTF-8": (text) => Buffer.from(text),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(crlf(text)),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "mixed line ends": (text) => Buffer.from(text.replace("\n", "\r\n")),
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

describe.each(Object.entries(FORMS))("a file with %s", (_, encode) => {
  test("reads as the clean one does", () => {
    const { diagnostics } = workspaceWith({ "a.mort": encode(TEXT) }).load({});
    expect(diagnostics).toMatchObject([{ code: "type/mismatch", line: 3, end_column: 7, excerpt: '  "é😀"' }]);
  });

  test("is saved in its own form", () => {
    const workspace = workspaceWith({ "a.mort": encode(TEXT) });
    const edited = TEXT.replace('"é😀"', "let ü = 1\n  ü");
    workspace.save(workspace.load({}).targets[0], edited);
    expect(readFileSync(join(workspace.root, "a.mort"))).toEqual(encode(edited));
    expect(readdirSync(workspace.root)).toEqual(["a.mort"]);
  });
});

describe("input that can't be read", () => {
  test.each([
    [Buffer.from(`${FINE}// café\n`, "latin1"), "input/encoding", /line 2 has the byte 0xE9.*Windows-1252/],
    [Buffer.from([...Buffer.from("// \ufffd\n\n// "), 0xef, 0xbf]), "input/encoding", /line 3 has the byte 0xEF/],
    [Buffer.from(FINE, "utf16le"), "input/encoding", /UTF-16 without/],
    [Buffer.from(FINE, "utf16le").swap16(), "input/encoding", /UTF-16 without/],
    [Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), "input/encoding", /UTF-32/],
    [Buffer.from(`\ufeff${FINE}`, "utf16le").subarray(0, 21), "input/encoding", /odd number/],
    [Buffer.from("\ufeff\n// \ud83d\n", "utf16le"), "input/encoding", /line 2 has U\+D83D/],
    [Buffer.alloc(100), "input/encoding", /binary/],
    [`${FINE}\0`, "input/encoding", /zero byte \(NUL\) on line 2/],
    [" ".repeat(2 * 1024 * 1024 + 1), "input/too-large", /2,097,153 bytes/],
  ])("names its cause (%#)", (content, code, message) => {
    const { diagnostics } = workspaceWith({ "a.mort": content, "b.mort": "import a\n" }).load({});
    expect(diagnostics.filter(({ severity }) => severity === "error")).toMatchObject([
      { file: "a.mort", code, message: expect.stringMatching(message) },
    ]);
  });

  test("given text is held to the same rules", () => {
    const workspace = workspaceWith({});
    expect(workspace.load({ source: `\ufeff${crlf(TEXT)}` }).targets[0].text).toBe(TEXT);
    expect(codesOf(workspace.load({ source: '"\udc00"' }))).toEqual(["<source> input/encoding"]);
    expect(codesOf(workspace.load({ source: "é".repeat(1_100_000) }))).toEqual(["<source> input/too-large"]);
  });

  test.each([
    ["src/billing/invoce.mort", "src/billing/invoice.mort"],
    ["src/billing/invoice", "src/billing/invoice.mort"],
    ["invoice.mort", "src/billing/invoice.mort"],
    ["src\\billing\\invoice.mort", "src/billing/invoice.mort"],
    ["src/biling", "src/billing"],
  ])("the missing %s suggests %s", (path, meant) => {
    expect(projectWith({ "src/billing/invoice.mort": FINE }).load({ path }).diagnostics).toMatchObject([
      { code: "input/not-found", suggestion: `Did you mean \`${meant}\`?` },
    ]);
  });

  test("a pipe, another kind of file, a dangling link and a folder without source are errors", () => {
    const workspace = projectWith({ "a.ts": FINE, "empty/.hidden.mort": FINE, "empty/node_modules/a.mort": FINE });
    execFileSync("mkfifo", [join(workspace.root, "pipe.mort")]);
    symlinkSync("gone.mort", join(workspace.root, "link.mort"));
    expect(codesOf(workspace.load({ path: "." }))).toEqual(["link.mort input/not-found", "pipe.mort input/not-a-file"]);
    expect(codesOf(workspace.load({ path: "a.ts" }))).toEqual(["a.ts input/not-mortise"]);
    expect(codesOf(workspace.load({ path: "empty" }))).toEqual(["empty input/no-source"]);
    expect(codesOf(workspace.load({ path: "empty", source: FINE }))).toEqual(["empty input/not-a-file"]);
    expect(codesOf(workspace.load({}))).toEqual(["src input/no-source"]);
    expect(() => workspace.load({ path: "a\0.mort" })).toThrow(Refusal);
  });

  test("a link back to a folder above is walked once", () => {
    const workspace = projectWith({ "src/a.mort": FINE });
    symlinkSync(".", join(workspace.root, "src/again"));
    expect(workspace.load({}).targets.map(({ file }) => file)).toEqual(["src/a.mort"]);
  });
});

describe("a confined workspace", () => {
  function layout() {
    const outer = folderWith({
      "other/lib.mort": FINE,
      "app/mortise.toml": "",
      "app/src/main.mort": "import out.lib\n",
    });
    symlinkSync("../../other", join(outer, "app/src/out"));
    symlinkSync("../other/new.mort", join(outer, "app/dangling.mort"));
    symlinkSync("app", join(outer, "alias"));
    return outer;
  }

  test.each(["../other/lib.mort", "src/out/lib.mort", "src/out/new.mort", "dangling.mort", "..", "../app2/a.mort"])(
    "refuses %s",
    (path) => {
      const workspace = workspaceAt(join(layout(), "app"), { confined: true });
      expect(() => workspace.load({ path })).toThrow(/outside the project root/);
      expect(() => workspace.load({ path, source: FINE })).toThrow(Refusal);
    },
  );

  test("reports an import that leads out, which a person may follow", () => {
    const root = join(layout(), "app");
    const confined = workspaceAt(root, { confined: true }).load({ path: "src/main.mort" });
    expect(codesOf(confined)).toContain("src/main.mort input/outside-root");
    expect([...confined.modules.keys()]).toEqual(["main"]);
    expect([...workspaceAt(root).load({}).modules.keys()]).toEqual(["out.lib", "main"]);
  });

  test("takes a path that names the root through a link", () => {
    const alias = join(layout(), "alias");
    const { targets } = workspaceAt(alias, { confined: true }).load({ path: join(alias, "src/main.mort") });
    expect(targets[0].file).toBe("src/main.mort");
  });
});

describe("saving", () => {
  test("keeps the mode, and a link stays a link", () => {
    const workspace = workspaceWith({ "real.mort": FINE });
    const [real, link] = [join(workspace.root, "real.mort"), join(workspace.root, "link.mort")];
    chmodSync(real, 0o764);
    symlinkSync("real.mort", link);
    workspace.save(workspace.load({ path: "link.mort" }).targets[0], TEXT);
    expect([readFileSync(real, "utf8"), statSync(real).mode & 0o777]).toEqual([TEXT, 0o764]);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
  });

  test("refuses a file that isn't what was checked", () => {
    const workspace = workspaceWith({ "a.mort": FINE });
    const saving = (module) => () => workspace.save(module, TEXT);
    const [loaded] = workspace.load({}).targets;
    expect(saving(workspace.load({ source: FINE }).targets[0])).toThrow(/no file/);
    expect(saving(workspace.load({ path: "a.mort", source: "" }).targets[0])).toThrow(/doesn't hold/);
    expect(() => workspace.save(loaded, "// \ud800")).toThrow(/surrogate/);
    writeFileSync(loaded.absolutePath, crlf(FINE));
    expect(saving(loaded)).toThrow(/changed after/);
    expect(readFileSync(loaded.absolutePath, "utf8")).toBe(crlf(FINE));
  });

  test("lines between two edits keep their own ends", () => {
    const stored = "a\r\n}\nb\n}\r\nc\n}\r\nd\n";
    expect(withLineEndsOf(stored, "A\n}\n}\nb\n}\nc\n}\nD\n")).toBe("A\r\n}\r\n}\nb\n}\r\nc\n}\r\nD\n");
  });

  test("whatever the line ends, the saved text reads back as the edited one", () => {
    const text = (...ends) => fc.array(fc.constantFrom("a", "b", "}", ...ends)).map((parts) => parts.join(""));
    const read = (stored) => stored.replace(/\r\n?/g, "\n");
    const property = fc.property(text("\n", "\r\n", "\r"), text("\n"), (stored, edited) => {
      expect(read(withLineEndsOf(stored, edited))).toBe(edited);
      expect(withLineEndsOf(stored, read(stored))).toBe(stored);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
