// A tool as clients see it: JSON Schemas with no `$schema`, no `$ref` and nothing that only costs tokens.
import { z } from "zod";
import type { Tool } from "./tool.ts";

export interface FieldSchema {
  type?: string;
  description?: string;
  enum?: string[];
  default?: unknown;
  items?: FieldSchema;
  properties?: Record<string, FieldSchema>;
  required?: string[];
}

export type ObjectSchema = { type: "object"; properties: Record<string, FieldSchema>; required?: string[] };

/** Unknown fields are refused, so the schema says so. */
export const inputSchema = (tool: Tool) => ({ ...toJsonSchema(tool.input, "input"), additionalProperties: false });

export const outputSchema = (tool: Tool) => toJsonSchema(tool.output, "output");

export function describeTool(tool: Tool) {
  const { name, title, description, annotations } = tool;
  return { name, title, description, inputSchema: inputSchema(tool), outputSchema: outputSchema(tool), annotations };
}

function toJsonSchema(schema: z.ZodObject, io: "input" | "output"): ObjectSchema {
  const { $schema: _, ...json } = z.toJSONSchema(schema, {
    io,
    override({ zodSchema, jsonSchema }) {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (io === "input" || zodSchema._zod.def.type !== "object") return;
      // Results may gain fields, and lose the empty ones: clients that validate them must accept both.
      delete jsonSchema.additionalProperties;
      const { properties = {}, required = [] } = jsonSchema;
      jsonSchema.required = required.filter((key) => isNeverEmpty(properties[key]));
      if (jsonSchema.required.length === 0) delete jsonSchema.required;
    },
  });
  return json as ObjectSchema;
}

function isNeverEmpty(field: z.core.JSONSchema._JSONSchema | undefined): boolean {
  if (typeof field !== "object") return false;
  return field.enum !== undefined || field.type === "boolean" || field.type === "integer" || field.type === "number";
}
