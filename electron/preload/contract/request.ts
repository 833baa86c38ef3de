import type { z } from 'zod';

/** What the window may ask: the schema that its input has to pass, and the type of the answer. */
export interface Request<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema;
  /** Never set: it only carries the type. */
  output?: Output;
}

/** `request<Answer>()(schema)`. In two calls, so that the schema's type is inferred. */
export function request<Output = void>(): <Schema extends z.ZodType>(input: Schema) => Request<Schema, Output> {
  return (input) => ({ input });
}

export type OutputOf<One> = One extends Request<z.ZodType, infer Output> ? Output : never;

/** The main process's side of a group of requests. */
export type Handlers<Group extends Record<string, Request>> = {
  [Name in keyof Group]: (
    input: z.output<Group[Name]['input']>,
  ) => OutputOf<Group[Name]> | Promise<OutputOf<Group[Name]>>;
};
