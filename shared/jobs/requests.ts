// The request queue. Every message on it becomes a job, so that even a bad one gets a result and an answer.
import * as v from "valibot";
import type { Cloud } from "./cloud.ts";
import { type Fault, QueueRequestSchema, TaskTokenSchema } from "./contract.ts";
import type { Delivery } from "./messages.ts";
import { answerToken, notificationOf } from "./notify.ts";
import { withWarnings } from "./record.ts";
import { asRefusal, type Refusal } from "./refusal.ts";
import type { StoredJob } from "./stored-job.ts";
import { type Carrier, type Draft, draftJob, newRecord, submitJob } from "./submit.ts";
import { TagsSchema } from "./tags.ts";
import { parseJson, validated } from "./validate.ts";

const SnsEnvelope = v.object({ Type: v.literal("Notification"), MessageId: v.string(), Message: v.string() });
const EventEnvelope = v.object({ id: v.string(), "detail-type": v.string(), detail: v.unknown() });
const WithToken = v.object({ taskToken: TaskTokenSchema });
const WithName = v.object({ name: v.unwrap(QueueRequestSchema.entries.name) });
const WithTags = v.object({ tags: TagsSchema });
const WithKey = v.object({ idempotencyKey: v.unwrap(QueueRequestSchema.entries.idempotencyKey) });

/** An event sent to a topic has two envelopes. */
const MAX_ENVELOPES = 3;

/** The request inside any envelopes, with the innermost one's id, which stays the same if it is delivered twice. */
function unwrap({ body, messageId }: Delivery): { request?: unknown; unreadable?: Refusal; id: string } {
  let request: unknown = body;
  let id = messageId;
  try {
    request = parseJson(body);
    for (let depth = 0; depth < MAX_ENVELOPES; depth++) {
      if (v.is(SnsEnvelope, request)) {
        id = request.MessageId;
        request = parseJson(request.Message);
      } else if (v.is(EventEnvelope, request)) {
        id = request.id;
        request = request.detail;
      }
    }
    return { request, id };
  } catch (error) {
    return { unreadable: asRefusal(error), id };
  }
}

/** Handles a message from the request queue. With `failure`, a job that has not begun ends with that. */
export async function acceptRequest(cloud: Cloud, delivery: Delivery, failure?: Fault): Promise<void> {
  const { request, unreadable, id } = unwrap(delivery);
  const carrier: Carrier = { via: "queue", id };
  const token = v.is(WithToken, request) ? request.taskToken : undefined;
  const submit = async ({ record, files }: Draft, refusal?: Fault) => {
    const taskTokens = token === undefined ? undefined : [token];
    return (await submitJob(cloud, { record: { ...record, refusal, taskTokens }, files })).job;
  };

  let job: StoredJob;
  try {
    if (unreadable) throw unreadable;
    job = await submit(draftJob(cloud.config, validated(QueueRequestSchema, request), carrier), failure);
  } catch (error) {
    const { fault } = asRefusal(error);
    const record = newRecord(carrier, v.is(WithName, request) ? request.name : "request");
    // Its sender may be listening for the key. Its id does not come from it, so it stays free for the corrected request.
    const idempotencyKey = v.is(WithKey, request) ? request.idempotencyKey : undefined;
    const tags = v.is(WithTags, request) ? request.tags : undefined;
    job = await submit({ record: { ...record, idempotencyKey, tags } }, fault);
  }
  if (token !== undefined) await awaitAnswer(job, token);
}

/** Leaves the token for whoever ends the job, or answers it now if that has happened. */
async function awaitAnswer(job: StoredJob, token: string): Promise<void> {
  await job.update((record) => {
    const { done, taskTokens = [] } = record;
    return done || taskTokens.includes(token) ? undefined : { ...record, taskTokens: [...taskTokens, token] };
  });
  const { done, taskTokens } = job.record;
  if (!done || taskTokens?.includes(token)) return;
  const refusal = await answerToken(job.cloud, token, await notificationOf(job, done.summary));
  if (refusal) await job.update((record) => withWarnings(record, [refusal]));
}
