// The buckets, the queues and the topic.
import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { Alias } from "aws-cdk-lib/aws-kms";
import { BlockPublicAccess, Bucket, BucketEncryption, type IBucket } from "aws-cdk-lib/aws-s3";
import { Topic } from "aws-cdk-lib/aws-sns";
import { Queue, QueueEncryption, type QueueProps } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { INDEX_PREFIX, JOBS_PREFIX, SIGNED_UPLOADS_PREFIX } from "../shared/jobs/keys.ts";
import { MAX_DELIVERIES } from "../shared/jobs/limits.ts";
import { notifyOfUploads } from "./notifications.ts";
import type { Settings } from "./props.ts";

/** Lambda's most. */
export const SOLVE_TIMEOUT = Duration.minutes(15);
/** For the functions that only move documents. */
export const SHORT_TIMEOUT = Duration.minutes(1);
/** A queue's timeout may not be less than its function's. The solving functions shorten it on each message. */
const VISIBILITY_MARGIN = Duration.minutes(1);
/** SQS's most. */
const MESSAGE_RETENTION = Duration.days(14);
/** SQS's least. */
const SUBTREE_RETENTION = Duration.minutes(1);

/** The queues of one size of solving function. */
export interface Tier {
  readonly relax: Queue;
  /** For each job's first worker. */
  readonly integerize: Queue;
  /** For its other workers. */
  readonly extra: Queue;
}

export interface Resources {
  readonly uploads: IBucket;
  readonly results: IBucket;
  readonly topic: Topic;
  readonly requests: Queue;
  readonly standard: Tier;
  readonly large?: Tier;
  /** Parts of proofs, which running workers hand to each other. */
  readonly subtrees: Queue;
  readonly deadLetters: Record<"requests" | "relax" | "integerize", Queue>;
}

export function createResources(scope: Construct, settings: Settings): Resources {
  const signedUploads = settings.uploadPrefix + SIGNED_UPLOADS_PREFIX;
  const uploads = settings.uploadBucket ?? createBucket(scope, "Uploads", settings, [signedUploads]);
  const results = settings.resultBucket ?? createBucket(scope, "Results", settings, [JOBS_PREFIX, INDEX_PREFIX]);
  const deadLetters = {
    requests: createQueue(scope, "RequestDeadLetters", settings, SHORT_TIMEOUT),
    relax: createQueue(scope, "RelaxDeadLetters", settings, SHORT_TIMEOUT),
    integerize: createQueue(scope, "IntegerizeDeadLetters", settings, SHORT_TIMEOUT),
  };
  const requests = createQueue(scope, "RequestQueue", settings, SHORT_TIMEOUT, deadLetters.requests);
  const createTier = (name: string): Tier => ({
    relax: createQueue(scope, `${name}RelaxQueue`, settings, SOLVE_TIMEOUT, deadLetters.relax),
    integerize: createQueue(scope, `${name}IntegerizeQueue`, settings, SOLVE_TIMEOUT, deadLetters.integerize),
    extra: createQueue(scope, `${name}ExtraQueue`, settings, SOLVE_TIMEOUT, deadLetters.integerize),
  });
  const standard = createTier("");
  const large = settings.largeMemorySize === undefined ? undefined : createTier("Large");
  const subtrees = new Queue(scope, "SubtreeQueue", { ...guarded(settings), retentionPeriod: SUBTREE_RETENTION });
  Validations.of(subtrees).acknowledge({
    id: "AwsSolutions-SQS3",
    reason:
      "Workers notice a subtree that never arrives, and search it all the same. A dead letter would be of no use.",
  });
  const masterKey = settings.encryptionKey ?? Alias.fromAliasName(scope, "TopicKey", "alias/aws/sns");
  const topic = new Topic(scope, "Topic", { masterKey, enforceSSL: true });
  notifyOfUploads(scope, uploads, settings, standard.relax);
  return { uploads, results, topic, requests, standard, large, subtrees, deadLetters };
}

function createBucket(scope: Construct, id: string, settings: Settings, expiring: string[]): Bucket {
  const { encryptionKey, retention } = settings;
  const bucket = new Bucket(scope, id, {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    enforceSSL: true,
    ...(encryptionKey
      ? { encryption: BucketEncryption.KMS, encryptionKey, bucketKeyEnabled: true }
      : { encryption: BucketEncryption.S3_MANAGED }),
    removalPolicy: RemovalPolicy.RETAIN,
    lifecycleRules: [
      { abortIncompleteMultipartUploadAfter: Duration.days(7) },
      ...expiring.map((prefix) => ({ prefix, expiration: retention })),
    ],
  });
  Validations.of(bucket).acknowledge({
    id: "AwsSolutions-S1",
    reason: "Access logs would outweigh the results of small jobs. Pass your own bucket to have them.",
  });
  return bucket;
}

function guarded({ encryptionKey }: Settings): QueueProps {
  const encryption = encryptionKey ? QueueEncryption.KMS : QueueEncryption.SQS_MANAGED;
  return { enforceSSL: true, encryption, encryptionMasterKey: encryptionKey };
}

/** `timeout` is that of the function that reads it. */
function createQueue(scope: Construct, id: string, settings: Settings, timeout: Duration, deadLetters?: Queue): Queue {
  return new Queue(scope, id, {
    ...guarded(settings),
    retentionPeriod: MESSAGE_RETENTION,
    visibilityTimeout: timeout.plus(VISIBILITY_MARGIN),
    deadLetterQueue: deadLetters && { queue: deadLetters, maxReceiveCount: MAX_DELIVERIES },
  });
}
