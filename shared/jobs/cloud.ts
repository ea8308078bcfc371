import { S3Client } from "@aws-sdk/client-s3";
import type { SFNClient } from "@aws-sdk/client-sfn";
import { SNSClient } from "@aws-sdk/client-sns";
import { SQSClient } from "@aws-sdk/client-sqs";
import { Bucket } from "./bucket.ts";
import type { Config } from "./config.ts";
import type { Notification } from "./contract.ts";

/** Where logs and metrics go. */
interface Observer {
  warn(message: string, details: Record<string, unknown>): void;
  finished(notification: Notification): void;
  /** A task is left waiting for its token's answer. */
  unanswered(jobId: string, reason: string): void;
}

/** Everything outside the process that a job touches. */
export interface Cloud {
  readonly config: Config;
  readonly observer: Observer;
  /** For any bucket. */
  readonly s3: S3Client;
  readonly sqs: SQSClient;
  readonly sns: SNSClient;
  /** Loaded on first use, as most jobs have no task token. */
  readonly stepFunctions: () => Promise<SFNClient>;
  readonly results: Bucket;
}

/** The SDK waits for ever by default, and a hung call would hold a job for the function's whole time. */
const CLIENT_SETTINGS = { maxAttempts: 5, requestHandler: { connectionTimeout: 5_000, socketTimeout: 20_000 } };

/**
 * Cached middleware makes a call cheaper, but calls that overlap then share one resolved endpoint. A bucket is part
 * of the endpoint, so this is only for a client that never has more than one.
 */
const ONE_ENDPOINT = { ...CLIENT_SETTINGS, cacheMiddleware: true };

/** A put carries its own MD5, and a signed URL must not ask its user for a checksum. */
const NO_CHECKSUMS = {
  requestChecksumCalculation: "WHEN_REQUIRED",
  responseChecksumValidation: "WHEN_REQUIRED",
} as const;

export function connect(config: Config, observer: Observer): Cloud {
  let stepFunctions: Promise<SFNClient> | undefined;
  return {
    config,
    observer,
    s3: new S3Client({ ...CLIENT_SETTINGS, ...NO_CHECKSUMS }),
    sqs: new SQSClient({ ...ONE_ENDPOINT, useQueueUrlAsEndpoint: false }),
    sns: new SNSClient(ONE_ENDPOINT),
    stepFunctions: () => {
      stepFunctions ??= import("@aws-sdk/client-sfn").then(({ SFNClient }) => new SFNClient(CLIENT_SETTINGS));
      return stepFunctions;
    },
    results: new Bucket(new S3Client({ ...ONE_ENDPOINT, ...NO_CHECKSUMS }), config.RESULT_BUCKET),
  };
}

/** `Promise.all` that fails only once all have ended: Lambda freezes whatever is in flight when a handler returns. */
export async function together<Work extends readonly unknown[] | []>(work: Work) {
  await Promise.allSettled(work);
  return Promise.all(work);
}
