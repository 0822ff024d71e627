/**
 * A channel is one question that the window may put to the main process. It is declared once, with a schema that
 * checks the request and a type for the answer; both sides take their types from that declaration.
 */
import { z } from 'zod';

export interface Channel<Schema extends z.ZodType = z.ZodType, Answer = unknown> {
  schema: Schema;
  /** Never set: it only carries the type. */
  answer?: [Answer];
}

/** `channel({ runId: id }).answers<RunSummary>()`; without `answers`, there is no answer but success or failure. */
export function channel<Shape extends z.ZodRawShape>(shape: Shape) {
  const schema = z.strictObject(shape);
  const silent: Channel<typeof schema, unknown> = { schema };
  return { ...silent, answers: <Answer>(): Channel<typeof schema, Answer> => ({ schema }) };
}

export type RequestOf<C extends Channel> = z.input<C['schema']>;
export type AnswerOf<C extends Channel> = NonNullable<C['answer']>[0];

/** What the main process must supply for an area's channels. */
export type Handlers<Channels extends Record<string, Channel>> = {
  [Name in keyof Channels]: (
    request: z.output<Channels[Name]['schema']>,
  ) => AnswerOf<Channels[Name]> | Promise<AnswerOf<Channels[Name]>>;
};

/** Errors lose their class between processes, so they travel as values. */
export type Reply<Answer> = { answer: Answer } | { error: string; mendable: boolean };

/** Of a dataset or a run in the open project. */
export const id = z.number().int().positive();

/** Stands for a file that the user chose or dropped. The page never sends a path. */
export const fileGrant = z.strictObject({ token: z.uuid(), name: z.string() });
export type FileGrant = z.infer<typeof fileGrant>;
