import { Duration, Size } from "aws-cdk-lib";
import type { ISecurityGroup, IVpc, SubnetSelection } from "aws-cdk-lib/aws-ec2";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { Tracing } from "aws-cdk-lib/aws-lambda";
import { RetentionDays } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import {
  MEMORY_CEILING_MB,
  MEMORY_FLOOR_MB,
  TIME_LIMIT_CEILING_SECONDS,
  WORKERS_CEILING,
} from "../shared/jobs/limits.ts";
import { LIMITS } from "../shared/model/limits.ts";
import { parseOptions } from "../shared/solver/index.ts";
import type { OverridesByFunction } from "./overrides.ts";

/** A hundred times an account's default quota. */
const MAX_API_CALLS = 1_000_000;

/** A place in S3 where requests may say that their models are. */
export interface ModelSource {
  readonly bucket: IBucket;
  /** @default the whole bucket */
  readonly prefix?: string;
}

export interface SuperbasicProps {
  /**
   * Your own bucket for uploads. Every object created under `uploadPrefix` becomes a job.
   * @default a new private, encrypted bucket, which is kept when the stack is deleted
   */
  readonly uploadBucket?: IBucket;
  /** @default the whole upload bucket */
  readonly uploadPrefix?: string;
  /**
   * How the service hears of an upload. Choose `eventbridge` for a bucket whose notifications someone else sets. The
   * owner of an imported bucket must then turn EventBridge on for it.
   * @default "notification"
   */
  readonly uploadEvents?: "notification" | "eventbridge";
  /**
   * Your own bucket for results. The service writes under `jobs/`, `results/` and `index/`.
   * @default a new private, encrypted bucket, which is kept when the stack is deleted
   */
  readonly resultBucket?: IBucket;
  /**
   * Encrypts the queues, the topic and the buckets that the construct makes.
   * @default keys that AWS manages
   */
  readonly encryptionKey?: IKey;
  /**
   * Where requests may point besides the upload bucket.
   * @default none
   */
  readonly modelSources?: readonly ModelSource[];
  /**
   * Megabytes for each solving function. 1,769 is one whole core, and new accounts allow 3,008 at most.
   * @default 2048
   */
  readonly memorySize?: number;
  /**
   * Megabytes for a second pair of solving functions, which get the models that `memorySize` cannot hold.
   * @default such a job fails as `out-of-memory`
   */
  readonly largeMemorySize?: number;
  /**
   * The most invocations of each stage at one time, which caps spending. From 2 to 1,000. Extra workers can pass it
   * for the seconds that they take to yield.
   * @default 8
   */
  readonly maxConcurrency?: number;
  /**
   * The longest `timeLimit` that a job may ask for. From 30 seconds to 24 hours.
   * @default Duration.hours(1)
   */
  readonly maxTimeLimit?: Duration;
  /**
   * The most `workers` that a job may ask for. No more than `maxConcurrency`, or 64.
   * @default 8, or `maxConcurrency` if that is less
   */
  readonly maxWorkers?: number;
  /**
   * The largest model file, as stored. Up to 1 GiB.
   * @default Size.mebibytes(256)
   */
  readonly maxModelSize?: Size;
  /**
   * How long a job's files stay in the buckets that the construct makes: 2 days or more. Plain uploads and their
   * `results/` are never deleted.
   * @default Duration.days(90)
   */
  readonly retention?: Duration;
  /** @default RetentionDays.ONE_MONTH */
  readonly logRetention?: RetentionDays;
  /**
   * Told when an alarm goes off.
   * @default the alarms have no action
   */
  readonly alarmTopic?: ITopic;
  /**
   * The API's calls a second, and how many more it takes in a burst. The rest get status 429.
   * @default { rateLimit: 500, burstLimit: 1000 }
   */
  readonly apiThrottle?: { readonly rateLimit?: number; readonly burstLimit?: number };
  /**
   * Where the functions run. It must reach S3, SQS, SNS and, for task tokens, Step Functions.
   * @default outside any VPC
   */
  readonly vpc?: IVpc;
  /** @default the VPC's private subnets */
  readonly vpcSubnets?: SubnetSelection;
  /** @default a new one for each function, which allows all outbound traffic */
  readonly securityGroups?: ISecurityGroup[];
  /**
   * X-Ray tracing of the functions' invocations.
   * @default Tracing.DISABLED
   */
  readonly tracing?: Tracing;
  /**
   * Further props for `all` the functions, or for one, such as `layers`, `environment`, `memorySize` or `role`.
   * @default none
   */
  readonly functionOverrides?: OverridesByFunction;
  /**
   * Goes before the names of the stack's outputs. A second service in one stack needs one.
   * @default none
   */
  readonly outputPrefix?: string;
}

/** The props with their defaults, each checked, so that a mistake shows before a deployment. */
export function settingsOf(props: SuperbasicProps) {
  const maxConcurrency = within("maxConcurrency", props.maxConcurrency ?? 8, 2, 1000);
  const memorySize = within("memorySize", props.memorySize ?? 2048, MEMORY_FLOOR_MB, MEMORY_CEILING_MB);
  const mostWorkers = Math.min(maxConcurrency, WORKERS_CEILING);
  const timeLimit = (props.maxTimeLimit ?? Duration.hours(1)).toSeconds();
  const modelBytes = (props.maxModelSize ?? Size.mebibytes(256)).toBytes();
  for (const prefix of [props.uploadPrefix, ...(props.modelSources ?? []).map((source) => source.prefix)]) {
    if (prefix && /[*?]/.test(prefix)) throw new Error(`The prefix "${prefix}" is plain text and takes no wildcard.`);
  }
  if (props.uploadBucket && props.uploadBucket.bucketName === props.resultBucket?.bucketName) {
    throw new Error("uploadBucket and resultBucket must differ, or a result could start a job.");
  }
  if (!props.vpc && (props.vpcSubnets || props.securityGroups)) {
    throw new Error("vpcSubnets and securityGroups need a vpc.");
  }
  if (![undefined, "notification", "eventbridge"].includes(props.uploadEvents)) {
    throw new Error(`uploadEvents must be "notification" or "eventbridge", and is "${props.uploadEvents}".`);
  }
  return {
    ...props,
    uploadPrefix: props.uploadPrefix ?? "",
    modelSources: props.modelSources ?? [],
    memorySize,
    largeMemorySize:
      props.largeMemorySize === undefined
        ? undefined
        : within("largeMemorySize", props.largeMemorySize, memorySize + 1, MEMORY_CEILING_MB),
    // A waiting client polls a few times a second, and 500 calls keep some 50 instances of the API busy.
    apiThrottle: {
      rateLimit: within("apiThrottle.rateLimit", props.apiThrottle?.rateLimit ?? 500, 1, MAX_API_CALLS),
      burstLimit: within("apiThrottle.burstLimit", props.apiThrottle?.burstLimit ?? 1000, 1, MAX_API_CALLS),
    },
    maxConcurrency,
    // A job that names no time limit must be allowed.
    maxTimeLimit: within(
      "maxTimeLimit, in seconds,",
      timeLimit,
      parseOptions({}).timeLimit,
      TIME_LIMIT_CEILING_SECONDS,
    ),
    maxWorkers: within("maxWorkers", props.maxWorkers ?? Math.min(8, mostWorkers), 1, mostWorkers),
    maxModelBytes: within("maxModelSize, in bytes,", modelBytes, 1, LIMITS.storedBytes),
    // A job must outlive the longest time limit.
    retention: Duration.days(within("retention, in days,", props.retention?.toDays() ?? 90, 2, 36_500)),
    logRetention: props.logRetention ?? RetentionDays.ONE_MONTH,
  };
}

export type Settings = ReturnType<typeof settingsOf>;

function within(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new Error(`${name} must be a whole number from ${least} to ${most}, and is ${value}.`);
}
