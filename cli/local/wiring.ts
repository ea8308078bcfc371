import { type NotificationSpec, readLockedBuckets, readNotifications, readRules } from "./bucket-wiring.ts";
import { isAllowed, type Policy, type Statement } from "./policy.ts";
import { Deployment, type Template, WiringError } from "./template.ts";
import type { ThrottleSpec } from "./throttle.ts";
import type { RuleSpec } from "./upload-rules.ts";

/** The metadata of a function that names its folder under `dist/functions`. Functions without it are CDK's own. */
const BUNDLE_KEY = "superbasic:bundle";

/** The metadata that names a function where two have one bundle. */
const NAME_KEY = "superbasic:name";

/** CloudFormation's defaults. */
const DEFAULT = { visibility: 30, timeout: 3, memory: 128, batchSize: 10, concurrency: 1000 };

interface QueueSpec {
  readonly name: string;
  readonly arn: string;
  readonly url: string;
  readonly attributes: Readonly<Record<string, string>>;
}

export interface FunctionSpec {
  /** Such as `relax`. */
  readonly name: string;
  readonly bundle: string;
  readonly arn: string;
  readonly handler: string;
  readonly timeoutSeconds: number;
  readonly memoryMegabytes: number;
  readonly environment: Readonly<Record<string, string>>;
  readonly policy: readonly Statement[];
}

export interface EventSourceSpec {
  readonly queue: QueueSpec;
  readonly target: FunctionSpec;
  readonly batchSize: number;
  readonly maxConcurrency: number;
  readonly reportsItemFailures: boolean;
}

export interface RouteSpec {
  /** Such as `GET /jobs/{id}`, or `$default`. */
  readonly key: string;
  readonly target: FunctionSpec;
  readonly signed: boolean;
}

/** All that the embedded stack knows of the service. */
export interface Wiring {
  readonly buckets: readonly string[];
  /** Those with a default retention under Object Lock. */
  readonly lockedBuckets: readonly string[];
  readonly topics: readonly string[];
  readonly queues: readonly QueueSpec[];
  readonly notifications: readonly NotificationSpec[];
  readonly rules: readonly RuleSpec[];
  readonly functions: readonly FunctionSpec[];
  readonly eventSources: readonly EventSourceSpec[];
  readonly routes: readonly RouteSpec[];
  readonly throttle?: ThrottleSpec;
  readonly outputs: Readonly<Record<string, string>>;
}

function withArn<T extends { arn: string }>(candidates: readonly T[], arn: string, user: string): T {
  const found = candidates.find((candidate) => candidate.arn === arn);
  if (!found) throw new WiringError(`${user} points at ${arn}, which the embedded stack does not run.`);
  return found;
}

function readQueues(deployment: Deployment): QueueSpec[] {
  return deployment.all<Record<string, unknown>>("AWS::SQS::Queue").map(({ id, properties }) => {
    const { Tags: _tags, QueueName: _name, ...settings } = properties;
    const attributes = Object.entries({ VisibilityTimeout: DEFAULT.visibility, ...settings }).map(([key, value]) => [
      key,
      typeof value === "string" ? value : JSON.stringify(value),
    ]);
    return {
      name: deployment.name(id),
      arn: deployment.arn(id),
      url: String(deployment.ref(id)),
      attributes: Object.fromEntries(attributes),
    };
  });
}

function readRolePolicy(deployment: Deployment, roleArn: string): Statement[] {
  const role = deployment
    .all<{ Policies?: Policy[] }>("AWS::IAM::Role")
    .find(({ id }) => deployment.arn(id) === roleArn);
  if (!role) throw new WiringError(`The template does not declare the role ${roleArn}.`);
  const attached = ["AWS::IAM::Policy", "AWS::IAM::ManagedPolicy"]
    .flatMap((type) => deployment.all<Policy & { Roles?: string[] }>(type))
    .map(({ properties }) => properties)
    .filter((policy) => policy.Roles?.includes(deployment.name(role.id)));
  return [...(role.properties.Policies ?? []), ...attached].flatMap((policy) => policy.PolicyDocument.Statement);
}

function readFunctions(deployment: Deployment): FunctionSpec[] {
  interface Properties {
    Handler: string;
    Role: string;
    Timeout?: number;
    MemorySize?: number;
    Environment?: { Variables?: Record<string, string> };
  }
  return deployment
    .all<Properties>("AWS::Lambda::Function")
    .filter(({ metadata }) => BUNDLE_KEY in metadata)
    .map(({ id, properties, metadata }) => ({
      name: String(metadata[NAME_KEY] ?? metadata[BUNDLE_KEY]),
      bundle: String(metadata[BUNDLE_KEY]),
      arn: deployment.arn(id),
      handler: properties.Handler,
      timeoutSeconds: properties.Timeout ?? DEFAULT.timeout,
      memoryMegabytes: properties.MemorySize ?? DEFAULT.memory,
      environment: properties.Environment?.Variables ?? {},
      policy: readRolePolicy(deployment, properties.Role),
    }));
}

/** Refuses what Lambda refuses when it creates an event source mapping. */
function checkEventSource({ queue, target, maxConcurrency }: EventSourceSpec): void {
  const visibility = Number(queue.attributes.VisibilityTimeout);
  if (visibility < target.timeoutSeconds) {
    throw new WiringError(
      `The visibility timeout of ${queue.name} (${visibility} s) is below the timeout of ${target.name} (${target.timeoutSeconds} s).`,
    );
  }
  if (maxConcurrency < 2) throw new WiringError(`The maximum concurrency of ${target.name} must be 2 or more.`);
  for (const action of ["sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes"]) {
    if (!isAllowed(target.policy, { action, resource: queue.arn })) {
      throw new WiringError(`The role of ${target.name} lacks ${action} on its queue ${queue.name}.`);
    }
  }
}

function readEventSources(deployment: Deployment, queues: QueueSpec[], functions: FunctionSpec[]): EventSourceSpec[] {
  interface Properties {
    EventSourceArn: string;
    FunctionName: string;
    Enabled?: boolean;
    BatchSize?: number;
    FunctionResponseTypes?: string[];
    ScalingConfig?: { MaximumConcurrency?: number };
  }
  return deployment
    .all<Properties>("AWS::Lambda::EventSourceMapping")
    .filter(({ properties }) => properties.Enabled !== false)
    .map(({ id, properties }) => {
      const named = functions.find(({ arn }) => arn.endsWith(`:${properties.FunctionName}`));
      const source = {
        queue: withArn(queues, properties.EventSourceArn, id),
        target: named ?? withArn(functions, properties.FunctionName, id),
        batchSize: properties.BatchSize ?? DEFAULT.batchSize,
        maxConcurrency: properties.ScalingConfig?.MaximumConcurrency ?? DEFAULT.concurrency,
        reportsItemFailures: properties.FunctionResponseTypes?.includes("ReportBatchItemFailures") ?? false,
      };
      checkEventSource(source);
      return source;
    });
}

function readRoutes(deployment: Deployment, functions: FunctionSpec[]): RouteSpec[] {
  const integrations = deployment.all<{
    IntegrationUri: string;
    PayloadFormatVersion: string;
  }>("AWS::ApiGatewayV2::Integration");
  const invokable = deployment
    .all<{ FunctionName: string; Principal: string }>("AWS::Lambda::Permission")
    .filter(({ properties }) => properties.Principal === "apigateway.amazonaws.com")
    .map(({ properties }) => properties.FunctionName);
  return deployment
    .all<{ RouteKey: string; Target: string; AuthorizationType?: string }>("AWS::ApiGatewayV2::Route")
    .map(({ properties: { RouteKey: key, Target, AuthorizationType } }) => {
      const integration = integrations.find(({ id }) => Target === `integrations/${deployment.ref(id)}`)?.properties;
      if (integration?.PayloadFormatVersion !== "2.0") {
        throw new WiringError(`The route ${key} has no Lambda integration with payload format 2.0.`);
      }
      const target = withArn(functions, integration.IntegrationUri, `The route ${key}`);
      if (!invokable.includes(target.arn)) throw new WiringError(`API Gateway may not invoke ${target.name}.`);
      return { key, target, signed: AuthorizationType === "AWS_IAM" };
    });
}

function readThrottle(deployment: Deployment): ThrottleSpec | undefined {
  interface Properties {
    DefaultRouteSettings?: { ThrottlingRateLimit: number; ThrottlingBurstLimit: number };
  }
  const settings = deployment.all<Properties>("AWS::ApiGatewayV2::Stage")[0]?.properties.DefaultRouteSettings;
  return settings && { rate: settings.ThrottlingRateLimit, burst: settings.ThrottlingBurstLimit };
}

/** Reads the service from its template, as if deployed at `endpoint`. Throws a `WiringError` for a mistake in it. */
export function readWiring(template: Template, endpoint: string): Wiring {
  const deployment = new Deployment(template, endpoint);
  const namesOf = (type: string) => deployment.all(type).map(({ id }) => deployment.name(id));
  const queues = readQueues(deployment);
  const functions = readFunctions(deployment);
  return {
    buckets: namesOf("AWS::S3::Bucket"),
    lockedBuckets: readLockedBuckets(deployment),
    topics: namesOf("AWS::SNS::Topic"),
    queues,
    notifications: readNotifications(deployment),
    rules: readRules(deployment),
    functions,
    eventSources: readEventSources(deployment, queues, functions),
    routes: readRoutes(deployment, functions),
    throttle: readThrottle(deployment),
    outputs: deployment.outputs(),
  };
}
