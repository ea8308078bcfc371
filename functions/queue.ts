// Lambda's side of a queue: batches, a message's visibility, and the wait before it is tried again.
import { BatchProcessor, EventType, processPartialResponse } from "@aws-lambda-powertools/batch";
import { ChangeMessageVisibilityCommand } from "@aws-sdk/client-sqs";
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from "aws-lambda";
import type { Cloud } from "../shared/jobs/cloud.ts";
import { giveMemoryBack } from "../shared/jobs/memory.ts";
import type { Delivery } from "../shared/jobs/messages.ts";
import { cloud, logger } from "./runtime.ts";

/** From 5 seconds, five deliveries then span seven minutes, which outlasts most outages. */
const BACKOFF_FACTOR = 4;
const MAX_BACKOFF_SECONDS = 900;
/** Two renewals in a row can fail before the message shows again. */
const RENEWALS_PER_TIMEOUT = 3;

type Work = (cloud: Cloud, delivery: Delivery, queueArn: string) => Promise<void>;

/** A failure here costs only time, or a duplicate. */
async function setVisibility(record: SQSRecord, seconds: number): Promise<void> {
  const command = new ChangeMessageVisibilityCommand({
    QueueUrl: cloud.config.QUEUE_URLS[record.eventSourceARN],
    ReceiptHandle: record.receiptHandle,
    VisibilityTimeout: Math.ceil(seconds),
  });
  await cloud.sqs.send(command).catch((error) => logger.warn("A message's visibility could not be set", { error }));
}

/** The queue's own timeout has to cover a whole invocation. A short one, renewed, brings a crashed job back soon. */
async function whileRenewing(record: SQSRecord, work: () => Promise<void>): Promise<void> {
  const seconds = cloud.config.VISIBILITY_SECONDS;
  let renewal = setVisibility(record, seconds);
  const renew = () => {
    renewal = renewal.then(() => setVisibility(record, seconds));
  };
  const timer = setInterval(renew, (seconds * 1000) / RENEWALS_PER_TIMEOUT);
  try {
    await work();
  } finally {
    clearInterval(timer);
    await renewal;
  }
}

function deliveryOf({ body, messageId, attributes }: SQSRecord, context: Context): Delivery {
  const startedAt = Date.now();
  const deadline = startedAt + context.getRemainingTimeInMillis();
  const gigabytes = Number(context.memoryLimitInMB) / 1024;
  return { body, messageId, count: Number(attributes.ApproximateReceiveCount), startedAt, deadline, gigabytes };
}

/** A handler that does the work for each message, and hands back those for which it throws. */
export function queueHandler(work: Work, { longRunning = false } = {}) {
  const processor = new BatchProcessor(EventType.SQS);

  async function handleRecord(record: SQSRecord, context: Context): Promise<void> {
    const delivery = deliveryOf(record, context);
    const run = () => work(cloud, delivery, record.eventSourceARN);
    try {
      await (longRunning ? whileRenewing(record, run) : run());
    } catch (error) {
      logger.error("A message failed", { messageId: delivery.messageId, deliveries: delivery.count, error });
      const backoff = cloud.config.RETRY_SECONDS * BACKOFF_FACTOR ** Math.min(delivery.count - 1, 10);
      await setVisibility(record, Math.min(MAX_BACKOFF_SECONDS, backoff));
      throw error;
    }
  }

  return async (event: SQSEvent, context: Context): Promise<SQSBatchResponse> => {
    logger.addContext(context);
    const handle = (record: SQSRecord) => handleRecord(record, context);
    const response = await processPartialResponse(event, handle, processor, {
      context,
      throwOnFullBatchFailure: false,
    });
    await giveMemoryBack();
    return response;
  };
}
