import { z } from "zod";
import { badRequest } from "../errors.ts";
import {
  type ActionRequest,
  type Held,
  ID_LENGTH,
  type RenderRequest,
  type SubscribeRequest,
} from "../protocol.ts";

const MOST_SEARCH = 16_384;
const MOST_EPOCH = 16;
const MOST_ONCE = 48;
const SEARCH = /^(?:\?[^#]*)?$/;

const id = z.string().length(ID_LENGTH);
const index = z.int().nonnegative();
const values = z.record(z.string(), z.unknown());
const texts = z.record(z.string(), z.string());

const held = z.object({
  tokens: z.array(z.string()),
  instances: z.array(
    z.object({
      id,
      token: index.optional(),
      state: z.tuple([index, id]).optional(),
      client: values.optional(),
      deltas: z.array(z.string()).optional(),
    }),
  ),
  search: z.string().max(MOST_SEARCH).regex(SEARCH).optional(),
});

const subscribe = held.extend({
  stream: z.string().max(100).optional(),
  revision: index.optional(),
  remove: z.array(id).optional(),
});

const render = held.extend({
  cursor: z.tuple([z.string().max(MOST_EPOCH), index]).optional(),
  render: z.array(id),
});

const element = z.object({
  tag: z.string(),
  value: z.string().optional(),
  checked: z.boolean().optional(),
  attributes: texts,
  data: texts,
});

const flag = z.boolean().default(false);

const action = render.extend({
  render: z.array(id).min(1).max(2),
  once: z.string().max(MOST_ONCE).optional(),
  action: z.string().optional(),
  offer: z.tuple([index, id]).optional(),
  via: z.array(id).optional(),
  sealed: z.string().optional(),
  with: values.optional(),
  fields: z.array(z.tuple([z.string(), z.union([z.string(), index])])).optional(),
  whole: z.boolean().optional(),
  intent: z.unknown().optional(),
  event: z
    .object({
      type: z.string(),
      key: z.string().optional(),
      altKey: flag,
      ctrlKey: flag,
      metaKey: flag,
      shiftKey: flag,
      detail: z.unknown().optional(),
      target: element,
      element,
      form: z.record(z.string(), z.union([z.string(), z.array(z.string())])).optional(),
    })
    .optional(),
});

function checked<T>(schema: z.ZodType<T>, body: unknown): T {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  const field = String(result.error.issues[0]?.path[0] ?? "body");
  throw badRequest(`its ${field} is missing or of the wrong kind`);
}

const isId = (value: unknown): boolean => typeof value === "string" && value.length === ID_LENGTH;
const isIndex = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isText = (value: unknown): boolean => typeof value === "string";
const isListOf = (value: unknown, test: (item: never) => boolean): boolean =>
  Array.isArray(value) && (value as never[]).every(test);

const isPlainHeld = (item: Partial<Held> | null): boolean =>
  isId(item?.id) &&
  isIndex(item?.token) &&
  item?.state === undefined &&
  item?.client === undefined &&
  item?.deltas === undefined;

const isCursor = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.length === 2 &&
  isText(value[0]) &&
  value[0].length <= MOST_EPOCH &&
  isIndex(value[1]);

/** The request that a crowd sends after a commit, known without the schema. Whatever this refuses goes to that. */
function isPlainRender(body: unknown): body is RenderRequest {
  const { tokens, instances, search, cursor, render: ids } = (body ?? {}) as Record<string, unknown>;
  return (
    isListOf(tokens, isText) &&
    isListOf(instances, isPlainHeld) &&
    isListOf(ids, isId) &&
    (cursor === undefined || isCursor(cursor)) &&
    typeof search === "string" &&
    search.length <= MOST_SEARCH &&
    SEARCH.test(search)
  );
}

export const subscribeRequest = (body: unknown): SubscribeRequest => checked(subscribe, body);
export const renderRequest = (body: unknown): RenderRequest =>
  isPlainRender(body) ? body : checked(render, body);
export const actionRequest = (body: unknown): ActionRequest => checked(action, body);
