// Limits that the functions, the construct and the API description share.

/** S3's longest key. */
export const MAX_KEY_BYTES = 1024;
/** Step Functions' longest task token. */
export const MAX_TASK_TOKEN_LENGTH = 2048;
/** Each listed job is a read of its own, and all must fit in the API's time-out. */
export const MAX_PAGE_SIZE = 100;
/** Lambda takes events of 6 MB, and the body grows when it is quoted inside one. */
export const MAX_BODY_BYTES = 4 * 2 ** 20;
/** SQS's longest delay. */
export const MAX_DELAY_SECONDS = 900;
/** The most that the construct's `maxTimeLimit` can be. */
export const TIME_LIMIT_CEILING_SECONDS = 86_400;
/** The most that the construct's `maxWorkers` can be: beyond it, workers queue up to write one object. */
export const WORKERS_CEILING = 64;
/** Lambda's most. */
export const MEMORY_CEILING_MB = 10_240;
/** The least in which Node, a bundle and the solver leave room for a model. */
export const MEMORY_FLOOR_MB = 512;
/** Deliveries before a message goes to a dead-letter queue. */
export const MAX_DELIVERIES = 5;

/** The metrics that the functions write and the alarms read. */
export const METRICS = {
  namespace: "Superbasic",
  finished: "JobsFinished",
  failed: "JobsFailed",
  givenUp: "MessagesGivenUp",
  unanswered: "TokensUnanswered",
  apiThrottled: "ApiCallsThrottled",
  gbSeconds: "GbSeconds",
} as const;
