import { REGION } from "./account.ts";
import type { Emulator, Message } from "./emulator/index.ts";
import type { Functions } from "./functions.ts";
import type { EventSourceSpec } from "./wiring.ts";

/** How soon a queue that has no room for another invocation looks again, if none ends first. */
const RECHECK_MILLIS = 100;
const LONG_POLL_SECONDS = 20;
/** On AWS a dead instance's message stays hidden for the rest of its visibility. Nobody at a terminal should wait so. */
const AFTER_DEATH_SECONDS = 1;

function toRecord(message: Message, eventSourceARN: string): object {
  const attributes = Object.entries(message.MessageAttributes ?? {}).map(([name, value]) => [
    name,
    {
      stringValue: value.StringValue,
      binaryValue: value.BinaryValue,
      stringListValues: [],
      binaryListValues: [],
      dataType: value.DataType,
    },
  ]);
  return {
    messageId: message.MessageId,
    receiptHandle: message.ReceiptHandle,
    body: message.Body,
    attributes: message.Attributes,
    messageAttributes: Object.fromEntries(attributes),
    md5OfBody: message.MD5OfBody,
    eventSource: "aws:sqs",
    eventSourceARN,
    awsRegion: REGION,
  };
}

/** The messages that a function's answer hands back. One that names a message not in the batch hands back all. */
function failedMessages(messages: Message[], result: unknown): Message[] {
  const failures = (result as { batchItemFailures?: { itemIdentifier?: string }[] } | null)?.batchItemFailures ?? [];
  if (!Array.isArray(failures)) return messages;
  const failed = failures.map((failure) => messages.find(({ MessageId }) => MessageId === failure?.itemIdentifier));
  return failed.every((message) => message !== undefined) ? failed : messages;
}

/** An event source mapping: feeds a queue's messages to its function, until `signal` aborts. */
export async function pollQueue(
  source: EventSourceSpec,
  emulator: Emulator,
  functions: Functions,
  signal: AbortSignal,
): Promise<void> {
  const queue = emulator.queue(source.queue.arn);
  let running = 0;
  let wake = () => {};

  async function deliver(messages: Message[]): Promise<void> {
    running++;
    const Records = messages.map((message) => toRecord(message, queue.arn));
    const outcome = await functions.invoke(source.target, { Records }, queue.arn);
    const failed = "result" in outcome && source.reportsItemFailures ? failedMessages(messages, outcome.result) : [];
    for (const message of messages) {
      const receipt = message.ReceiptHandle as string;
      if ("error" in outcome) queue.changeVisibility(receipt, AFTER_DEATH_SECONDS);
      else if (!failed.includes(message)) queue.deleteMessage(receipt);
    }
    running--;
    wake();
  }

  while (!signal.aborted) {
    if (running < source.maxConcurrency && functions.hasRoom(source.target, queue.arn)) {
      const messages = await emulator.receive(queue, source.batchSize);
      if (messages.length > 0) void deliver(messages);
      else if (queue.messages.length === 0 && !signal.aborted) await queue.waitForMessages(LONG_POLL_SECONDS);
    } else {
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, RECHECK_MILLIS).unref();
      });
    }
  }
}
