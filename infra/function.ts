// One Lambda function, with its role, its log and its event sources.
import { type App, type Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import * as lambda from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { assembleBundle, type BundleName } from "./bundles.ts";
import { type FunctionKey, overridesFor } from "./overrides.ts";
import { grantAll, type Permission, TO_JOIN_VPC, toConsume } from "./permissions.ts";
import type { Settings } from "./props.ts";

export interface Shape {
  readonly bundle: BundleName;
  /** @default that of the bundle */
  readonly name?: string;
  readonly timeout: Duration;
  readonly memorySize: number;
  readonly permissions: Permission[];
  readonly environment: Record<string, string>;
  readonly reads?: Queue[];
  /** @default 1 */
  readonly batchSize?: number;
  /** For each queue that it reads. */
  readonly maxConcurrency?: number;
  readonly recursiveLoop?: lambda.RecursiveLoop;
}

export function createFunction(scope: Construct, key: FunctionKey, shape: Shape, settings: Settings): lambda.Function {
  const { bundle, name = bundle, timeout, memorySize, recursiveLoop, reads = [], batchSize = 1 } = shape;
  const group = new Construct(scope, key[0].toUpperCase() + key.slice(1));
  const queueUrls = reads.map((queue) => `"${queue.queueArn}":"${queue.queueUrl}"`);
  const environment = { ...shape.environment, QUEUE_URLS: `{${queueUrls.join(",")}}` };
  const overrides = overridesFor(key, settings.functionOverrides, environment);
  const keeping = { retention: settings.logRetention, removalPolicy: RemovalPolicy.DESTROY };
  const logGroup = overrides.logGroup ?? new LogGroup(group, "Log", keeping);
  const role = overrides.role ?? new Role(group, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  const { vpc, vpcSubnets, securityGroups, tracing } = settings;
  const props = {
    description: `Superbasic: ${name}`,
    architecture: lambda.Architecture.ARM_64,
    ...{ memorySize, vpc, vpcSubnets, securityGroups, tracing },
    ...overrides,
    runtime: lambda.Runtime.NODEJS_24_X,
    code: lambda.Code.fromAsset(assembleBundle(bundle, (scope.node.root as App).outdir)),
    handler: "index.handler",
    environment: { ...environment, ...overrides.environment },
    ...{ timeout, recursiveLoop, role, logGroup },
  };
  const created = new lambda.Function(group, "Default", props);
  // How the local runner finds the code, and what it calls the function.
  const resource = created.node.defaultChild as lambda.CfnFunction;
  resource.addMetadata("superbasic:bundle", bundle);
  if (name !== bundle) resource.addMetadata("superbasic:name", name);
  Validations.of(created).acknowledge({
    id: "AwsSolutions-L1",
    reason: "The bundles are tested on Node 24, a long-term release that Lambda supports.",
  });
  const toLog = {
    actions: ["logs:CreateLogStream", "logs:PutLogEvents"],
    resources: [logGroup.logGroupRef.logGroupArn],
  };
  grantAll(role, [toLog, ...shape.permissions, ...reads.map(toConsume), ...(props.vpc ? [TO_JOIN_VPC] : [])]);
  if (!overrides.role) {
    Validations.of(role).acknowledge({
      id: "AwsSolutions-IAM5",
      reason:
        "Objects are named by jobs and uploaders, so only their prefixes are known. A task token, a trace and a " +
        "network interface that Lambda is yet to make have no name to give. No action has a wildcard.",
    });
  }
  for (const { node, queueArn: eventSourceArn } of reads) {
    const { maxConcurrency } = shape;
    created.addEventSourceMapping(node.id, {
      eventSourceArn,
      batchSize,
      maxConcurrency,
      reportBatchItemFailures: true,
    });
  }
  return created;
}
