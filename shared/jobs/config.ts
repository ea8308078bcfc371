import * as v from "valibot";

const amount = v.pipe(v.string(), v.transform(Number), v.number(), v.minValue(0));

function json<Schema extends v.GenericSchema>(schema: Schema) {
  return v.pipe(v.string(), v.parseJson(), schema);
}

/** The functions' environment, as the construct writes it. */
const EnvironmentSchema = v.object({
  UPLOAD_BUCKET: v.string(),
  UPLOAD_PREFIX: v.optional(v.string(), ""),
  RESULT_BUCKET: v.string(),
  TOPIC_ARN: v.string(),
  RELAX_QUEUE_URL: v.string(),
  /** For each job's first worker, and for its others. */
  INTEGERIZE_QUEUE_URL: v.string(),
  EXTRA_QUEUE_URL: v.string(),
  /** Of parts of a proof, for the workers that are running. */
  SUBTREE_QUEUE_URL: v.string(),
  /** Which size of solving function this is. */
  TIER: v.optional(v.picklist(["standard", "large"]), "standard"),
  /** Where a model goes that does not fit here. */
  LARGER_QUEUES: v.optional(json(v.object({ relax: v.string(), integerize: v.string(), extra: v.string() }))),
  /** The memory that a stage may count on, where that is not the function's size. */
  MEMORY_LIMIT_MB: v.optional(amount),
  /** The queues that this function reads, by ARN. */
  QUEUE_URLS: v.optional(json(v.record(v.string(), v.string())), "{}"),
  /** Tells the give-up function which of its messages are requests. */
  REQUEST_DEAD_LETTERS_ARN: v.optional(v.string()),
  /** Where a request may say that its model is. */
  MODEL_SOURCES: json(v.array(v.object({ bucket: v.string(), prefix: v.string() }))),
  MAX_TIME_LIMIT: amount,
  MAX_WORKERS: amount,
  MAX_CONCURRENCY: amount,
  MAX_MODEL_BYTES: amount,
  /** How soon a message comes back after its function died. */
  VISIBILITY_SECONDS: amount,
  /** The first wait after a passing fault. */
  RETRY_SECONDS: amount,
  /** How often an extra worker looks whether to yield. */
  TURN_SECONDS: amount,
  /** How long a signed upload can be begun. */
  UPLOAD_WINDOW_SECONDS: amount,
});

export type Environment = v.InferInput<typeof EnvironmentSchema>;
export type Config = v.InferOutput<typeof EnvironmentSchema>;

export function readConfig(environment: unknown): Config {
  const parsed = v.safeParse(EnvironmentSchema, environment);
  if (!parsed.success) throw new Error(`The function's environment is wrong: ${v.summarize(parsed.issues)}`);
  return parsed.output;
}
