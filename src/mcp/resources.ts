// The manual as resources. Each is a topic of `explain`, uncut.
import type { Resource, ResourceTemplate } from "@modelcontextprotocol/sdk/types.js";

const SCHEME = "mortise://";
export const MARKDOWN = "text/markdown";

const DOCUMENTS = [
  { name: "language", title: "The Mortise language", description: "The language reference." },
  { name: "skill", title: "Writing Mortise", description: "The language and the way of working, by example." },
  { name: "library", title: "The library", description: "Every library function, with its contracts and cost." },
  { name: "codes", title: "Diagnostic codes", description: "Every code that a diagnostic can have." },
];

export const RESOURCES: Resource[] = DOCUMENTS.map((about) => ({
  ...about,
  uri: SCHEME + about.name,
  mimeType: MARKDOWN,
}));

export const RESOURCE_TEMPLATES: ResourceTemplate[] = [
  {
    name: "code",
    uriTemplate: `${SCHEME}codes/{phase}/{slug}`,
    description: "One code, with a wrong and a right program.",
  },
  { name: "library-entry", uriTemplate: `${SCHEME}library/{name}`, description: "All overloads of one library name." },
].map((template) => ({ ...template, mimeType: MARKDOWN }));

export async function readResource(uri: string): Promise<string | undefined> {
  const [, document, entry] = /^mortise:\/\/(\w+)(?:\/(.+))?$/.exec(uri) ?? [];
  const { explainTopic } = await import("../explain/topics.ts");
  const { libraryEntry, libraryReference } = await import("../explain/library.ts");
  const { codePage } = await import("../explain/codes.ts");
  if (document === "library") return entry ? libraryEntry(entry) : libraryReference();
  if (entry) return document === "codes" ? codePage(entry) : undefined;
  return document && DOCUMENTS.some(({ name }) => name === document) ? explainTopic(document) : undefined;
}
