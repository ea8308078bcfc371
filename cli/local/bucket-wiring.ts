// What a template says of its buckets: who hears of their new objects, and which have Object Lock.
import { decodeEventKey } from "../../shared/jobs/keys.ts";
import { ACCOUNT } from "./account.ts";
import { isAllowed, type Policy, type Statement } from "./policy.ts";
import { type Deployment, WiringError } from "./template.ts";
import type { Pattern, RuleSpec } from "./upload-rules.ts";

export interface NotificationSpec {
  readonly bucket: string;
  readonly targets: {
    readonly arn: string;
    readonly events: string[];
    readonly filterRules: { readonly name: "prefix" | "suffix"; readonly value: string }[];
  }[];
}

interface Sender {
  readonly service: string;
  readonly arn: string;
  /** As a message calls it. */
  readonly name: string;
}

/** A service needs leave from the queue's policy, and from that of its key where the template has one. */
function checkMaySend(deployment: Deployment, { service, arn, name }: Sender, queueArn: string): void {
  const context = { "aws:sourcearn": arn, "aws:sourceaccount": ACCOUNT };
  const allow = (statements: Statement[], action: string, resource: string) => {
    const granted = statements.filter(({ Principal }) => [Principal?.Service].flat().includes(service));
    if (isAllowed(granted, { action, resource, context })) return;
    throw new WiringError(`The policy of ${resource} does not let ${name} send to ${queueArn}.`);
  };
  const policies = deployment.all<Policy>("AWS::SQS::QueuePolicy");
  allow(
    policies.flatMap(({ properties }) => properties.PolicyDocument.Statement),
    "sqs:SendMessage",
    queueArn,
  );
  const queues = deployment.all<{ KmsMasterKeyId?: string }>("AWS::SQS::Queue");
  const keyArn = queues.find(({ id }) => deployment.arn(id) === queueArn)?.properties.KmsMasterKeyId;
  for (const { id, properties } of deployment.all<{ KeyPolicy: Policy["PolicyDocument"] }>("AWS::KMS::Key")) {
    if (deployment.arn(id) === keyArn) allow(properties.KeyPolicy.Statement, "kms:GenerateDataKey", keyArn);
  }
}

export function readNotifications(deployment: Deployment): NotificationSpec[] {
  interface Properties {
    BucketName: string;
    NotificationConfiguration: {
      QueueConfigurations?: {
        QueueArn: string;
        Events: string[];
        Filter?: { Key: { FilterRules: { Name: "prefix" | "suffix"; Value: string }[] } };
      }[];
    };
  }
  return deployment.all<Properties>("Custom::S3BucketNotifications").map(({ properties }) => {
    const bucket = properties.BucketName;
    const sender = { service: "s3.amazonaws.com", arn: `arn:aws:s3:::${bucket}`, name: `the bucket ${bucket}` };
    const targets = (properties.NotificationConfiguration.QueueConfigurations ?? []).map((target) => {
      checkMaySend(deployment, sender, target.QueueArn);
      const filterRules = (target.Filter?.Key.FilterRules ?? []).map((rule) => ({
        name: rule.Name,
        value: decodeEventKey(rule.Value),
      }));
      return { arn: target.QueueArn, events: target.Events, filterRules };
    });
    return { bucket, targets };
  });
}

export function readRules(deployment: Deployment): RuleSpec[] {
  const rules = deployment.all<{ EventPattern: Pattern; Targets: { Arn: string }[] }>("AWS::Events::Rule");
  return rules.flatMap(({ id, properties }) =>
    properties.Targets.map(({ Arn: queueArn }) => {
      const sender = { service: "events.amazonaws.com", arn: deployment.arn(id), name: `the rule ${id}` };
      checkMaySend(deployment, sender, queueArn);
      return { pattern: properties.EventPattern, queueArn };
    }),
  );
}

export function readLockedBuckets(deployment: Deployment): string[] {
  return deployment
    .all<{ ObjectLockConfiguration?: { Rule?: object } }>("AWS::S3::Bucket")
    .filter(({ properties }) => properties.ObjectLockConfiguration?.Rule)
    .map(({ id }) => deployment.name(id));
}
