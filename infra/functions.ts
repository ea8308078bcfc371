// The service's functions: what each reads, and how large it is.
import { Duration, Stack } from "aws-cdk-lib";
import { type Function as LambdaFunction, RecursiveLoop } from "aws-cdk-lib/aws-lambda";
import type { Construct } from "constructs";
import type { Environment } from "../shared/jobs/config.ts";
import { createFunction, type Shape } from "./function.ts";
import { type ByFunction, checkOverrides, type FunctionKey } from "./overrides.ts";
import { permissionsOf, toSend } from "./permissions.ts";
import type { Settings } from "./props.ts";
import { type Resources, SHORT_TIMEOUT, SOLVE_TIMEOUT, type Tier } from "./resources.ts";

/** API Gateway waits 30 seconds. */
const API_TIMEOUT = Duration.seconds(29);
/** SQS's most with no batching window, which would add to every request's wait. */
const REQUEST_BATCH_SIZE = 10;
/** An event source's least. */
const GIVE_UP_CONCURRENCY = 2;

/**
 * Left to itself, glibc raises these as it sees large blocks, and then keeps such blocks when they are freed. Fixed at
 * a megabyte, it returns them.
 */
const MALLOC = { MALLOC_MMAP_THRESHOLD_: String(2 ** 20), MALLOC_TRIM_THRESHOLD_: String(2 ** 20) };

function urlsOf({ relax, integerize, extra }: Tier) {
  return { relax: relax.queueUrl, integerize: integerize.queueUrl, extra: extra.queueUrl };
}

function queuesOf(tier: Tier) {
  const { relax, integerize, extra } = urlsOf(tier);
  return { RELAX_QUEUE_URL: relax, INTEGERIZE_QUEUE_URL: integerize, EXTRA_QUEUE_URL: extra };
}

function environmentOf(
  scope: Construct,
  { uploads, results, topic, standard, subtrees }: Resources,
  settings: Settings,
) {
  const sources = [{ bucket: uploads, prefix: settings.uploadPrefix }, ...settings.modelSources];
  return {
    UPLOAD_BUCKET: uploads.bucketName,
    ...(settings.uploadPrefix && { UPLOAD_PREFIX: settings.uploadPrefix }),
    RESULT_BUCKET: results.bucketName,
    TOPIC_ARN: topic.topicArn,
    ...queuesOf(standard),
    SUBTREE_QUEUE_URL: subtrees.queueUrl,
    MODEL_SOURCES: Stack.of(scope).toJsonString(
      sources.map(({ bucket, prefix = "" }) => ({ bucket: bucket.bucketName, prefix })),
    ),
    MAX_TIME_LIMIT: String(settings.maxTimeLimit),
    MAX_WORKERS: String(settings.maxWorkers),
    MAX_CONCURRENCY: String(settings.maxConcurrency),
    MAX_MODEL_BYTES: String(settings.maxModelBytes),
    VISIBILITY_SECONDS: "60",
    RETRY_SECONDS: "5",
    TURN_SECONDS: "5",
    UPLOAD_WINDOW_SECONDS: "600",
  } satisfies Environment;
}

function shapesOf(scope: Construct, resources: Resources, settings: Settings, service: string): ByFunction<Shape> {
  const { requests, standard, large, deadLetters } = resources;
  const { memorySize, largeMemorySize = memorySize, maxConcurrency } = settings;
  const permissions = permissionsOf(resources, settings);
  const environment = { ...environmentOf(scope, resources, settings), POWERTOOLS_SERVICE_NAME: service };

  /** The two stages on one tier's queues. `larger` is where they send a model that does not fit. */
  function stagesOn(tier: Tier, larger?: Tier): { relax: Shape; integerize: Shape } {
    const isLarge = tier === large;
    const own = {
      ...queuesOf(tier),
      TIER: isLarge ? "large" : "standard",
      ...(larger && { LARGER_QUEUES: Stack.of(scope).toJsonString(urlsOf(larger)) }),
    } satisfies Partial<Environment>;
    const solving = {
      timeout: SOLVE_TIMEOUT,
      memorySize: isLarge ? largeMemorySize : memorySize,
      maxConcurrency,
      environment: { ...environment, ...own, ...MALLOC },
    };
    const searches = [tier.integerize, tier.extra];
    // Whichever stage ends a member of a batch sends the batch's next step to the first queue.
    const onward = [tier.relax, ...searches];
    return {
      relax: {
        ...solving,
        bundle: "relax",
        name: isLarge ? "large-relax" : "relax",
        reads: [tier.relax],
        permissions: [...permissions.relax, ...[...onward, ...(larger ? [larger.relax] : [])].map(toSend)],
      },
      integerize: {
        ...solving,
        bundle: "integerize",
        name: isLarge ? "large-integerize" : "integerize",
        reads: searches,
        permissions: [
          ...permissions.integerize,
          ...[...onward, ...(larger ? [larger.integerize, larger.extra] : [])].map(toSend),
        ],
        // A long job sends itself on more often than loop detection allows. It counts its own legs.
        recursiveLoop: RecursiveLoop.ALLOW,
      },
    };
  }

  const largeStages = large && stagesOn(large);
  return {
    request: {
      bundle: "request",
      timeout: SHORT_TIMEOUT,
      memorySize: 512,
      reads: [requests],
      batchSize: REQUEST_BATCH_SIZE,
      maxConcurrency,
      permissions: permissions.request,
      environment,
    },
    ...stagesOn(standard, large),
    api: {
      bundle: "api",
      timeout: API_TIMEOUT,
      // A cancellation writes out the best result, so the API has to be able to hold the largest.
      memorySize: Math.max(1024, Math.ceil(largeMemorySize / 2)),
      permissions: permissions.api,
      environment,
    },
    giveUp: {
      bundle: "give-up",
      timeout: SHORT_TIMEOUT,
      memorySize: largeMemorySize,
      reads: Object.values(deadLetters),
      maxConcurrency: GIVE_UP_CONCURRENCY,
      permissions: permissions["give-up"],
      environment: { ...environment, REQUEST_DEAD_LETTERS_ARN: deadLetters.requests.queueArn },
    },
    ...(largeStages && { largeRelax: largeStages.relax, largeIntegerize: largeStages.integerize }),
  };
}

export function mapFunctions<From, To>(
  things: ByFunction<From>,
  change: (thing: From, key: FunctionKey) => To,
): ByFunction<To> {
  const entries = Object.entries(things).map(([key, thing]) => [key, change(thing, key as FunctionKey)]);
  return Object.fromEntries(entries);
}

export function createFunctions(
  scope: Construct,
  resources: Resources,
  settings: Settings,
  serviceName: string,
): ByFunction<LambdaFunction> {
  const shapes = shapesOf(scope, resources, settings, serviceName);
  checkOverrides(settings.functionOverrides, Object.keys(shapes));
  return mapFunctions(shapes, (shape, key) => createFunction(scope, key, shape, settings));
}
