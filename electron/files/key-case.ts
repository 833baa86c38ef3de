import { z } from 'zod';

const MAX_DEPTH = 32;

const keysOfSchemas = new WeakMap<z.ZodType, Set<string>>();

function keysIn(data: unknown, keys = new Set<string>(), depth = 0): Set<string> {
  if (typeof data !== 'object' || data === null || depth > MAX_DEPTH) return keys;
  if (!Array.isArray(data)) for (const key of Object.keys(data)) keys.add(key);
  for (const value of Object.values(data)) keysIn(value, keys, depth + 1);
  return keys;
}

/** A key that differs from one of the schema only in its letter case. It would be dropped, and its value lost. */
export function findMiscasedKey(schema: z.ZodType, data: unknown): { written: string; right: string } | undefined {
  const known =
    keysOfSchemas.get(schema) ?? keysIn(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })).add('format');
  keysOfSchemas.set(schema, known);
  const byLowerCase = new Map([...known].map((key) => [key.toLowerCase(), key]));
  for (const written of keysIn(data)) {
    const right = byLowerCase.get(written.toLowerCase());
    if (right && !known.has(written)) return { written, right };
  }
  return undefined;
}
