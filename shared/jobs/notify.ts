import { PublishCommand } from "@aws-sdk/client-sns";
import { progressOf } from "./batch/view.ts";
import type { Cloud } from "./cloud.ts";
import { CONTRACT_VERSION, type Fault, type Notification, type Summary } from "./contract.ts";
import type { StoredJob } from "./stored-job.ts";

/** Nobody waits on the token any more: it has been answered, or its task has timed out. */
const SPENT_TOKEN_ERRORS = new Set(["TaskTimedOut", "TaskDoesNotExist"]);

const WRONG_TOKEN = "Send the task's token as it is, from a state machine in the service's account and Region.";
const LOCKED_OUT = "Let the service's roles use the state machine's KMS key, and see that the key is enabled.";

/** Refusals that last, and so must not keep the job from ending, each with what mends it. */
const TOKEN_ADVICE: Record<string, string | undefined> = {
  InvalidToken: WRONG_TOKEN,
  ValidationException: WRONG_TOKEN,
  AccessDeniedException: "The state machine must be in the service's account, and no policy may deny the answer.",
  KmsAccessDeniedException: LOCKED_OUT,
  KmsInvalidStateException: LOCKED_OUT,
};

const TASK_ERRORS: Partial<Record<Summary["status"], string>> = {
  invalid: "Superbasic.Invalid",
  failed: "Superbasic.Failed",
};

export async function notificationOf({ cloud, record, keys }: StoredJob, summary: Summary): Promise<Notification> {
  const [result, report] = await Promise.all([cloud.results.link(keys.result), cloud.results.link(keys.report)]);
  const { id, name, via, idempotencyKey, tags } = record;
  return {
    version: CONTRACT_VERSION,
    id,
    name,
    via,
    idempotencyKey,
    tags,
    batch: progressOf(record),
    ...summary,
    result,
    report,
  };
}

/** SNS and SQS refuse some characters that JSON leaves bare, such as U+FFFF. Plain ASCII passes everywhere. */
export function asciiJson(value: unknown): string {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[^ -~]/g, escaped);
}

/** Percent-encodes a caller's text as in a URL's path, where `/` stays so that filters can match a folder. */
function attributeText(text: string): string {
  return encodeURI(Buffer.from(text).toString());
}

export async function publishNotification(cloud: Cloud, notification: Notification): Promise<void> {
  const { id: jobId, status, stop, via, name, idempotencyKey, tags = {} } = notification;
  const attributes = Object.entries({ jobId, status, stop, via, name, idempotencyKey }).flatMap(([key, value]) =>
    value ? [[key, { DataType: "String", StringValue: attributeText(value) }] as const] : [],
  );
  // One attribute for all, since SNS delivers no raw message that has more than ten.
  const pairs = Object.entries(tags).map((pair) => attributeText(pair.join("=")));
  const tagged = pairs.length > 0 && { tags: { DataType: "String.Array", StringValue: JSON.stringify(pairs) } };
  await cloud.sns.send(
    new PublishCommand({
      TopicArn: cloud.config.TOPIC_ARN,
      Message: asciiJson(notification),
      MessageAttributes: { ...Object.fromEntries(attributes), ...tagged },
    }),
  );
}

/** Gives the fault where a task may be left waiting. */
export async function answerToken(
  cloud: Cloud,
  taskToken: string,
  notification: Notification,
): Promise<Fault | undefined> {
  const { SendTaskFailureCommand, SendTaskSuccessCommand } = await import("@aws-sdk/client-sfn");
  const client = await cloud.stepFunctions();
  const text = JSON.stringify(notification);
  const error = TASK_ERRORS[notification.status];
  try {
    if (error) await client.send(new SendTaskFailureCommand({ taskToken, error, cause: text }));
    else await client.send(new SendTaskSuccessCommand({ taskToken, output: text }));
    return undefined;
  } catch (refused) {
    const { name } = refused as Error;
    if (SPENT_TOKEN_ERRORS.has(name)) {
      cloud.observer.warn("Nobody waits on a task token", { jobId: notification.id, reason: name });
      return undefined;
    }
    if (!TOKEN_ADVICE[name]) throw refused;
    const message = `Step Functions refused the answer to a task token (${name}), so its task waits until it times out. ${TOKEN_ADVICE[name]}`;
    cloud.observer.unanswered(notification.id, message);
    return { code: "token-unanswered", message };
  }
}
