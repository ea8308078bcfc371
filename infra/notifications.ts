// How word of an upload reaches the relax queue.
import { Annotations, Aspects, CfnResource, Resource, Stack, Token, Validations } from "aws-cdk-lib";
import { Rule } from "aws-cdk-lib/aws-events";
import { Policy, PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Bucket, BucketNotificationDestinationType, EventType, type IBucket } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { encodeEventKey } from "../shared/jobs/keys.ts";
import type { Settings } from "./props.ts";

/** Sends an event to the queue for each object created under the upload prefix. */
export function notifyOfUploads(scope: Construct, uploads: IBucket, settings: Settings, queue: Queue): void {
  const notify = settings.uploadEvents === "eventbridge" ? byEventBridge : byNotification;
  notify(scope, uploads, settings.uploadPrefix, queue);

  for (const stack of new Set([Stack.of(scope), Stack.of(uploads)])) {
    for (const handler of stack.node.children.filter(({ node }) => node.id.startsWith("BucketNotificationsHandler"))) {
      Validations.of(handler).acknowledge({
        id: "AwsSolutions-IAM4[Policy::arn:<AWS::Partition>:iam::aws:policy/service-role/AWSLambdaBasicExecutionRole]",
        reason:
          "CDK's own function, which sets the bucket's notifications during a deployment, writes its log with it.",
      });
    }
  }
}

function byNotification(scope: Construct, uploads: IBucket, prefix: string, queue: Queue): void {
  // CDK puts a notification in its bucket's stack, and two stacks would then each depend on the other.
  const isHere = Stack.of(uploads) === Stack.of(scope);
  const bucket = isHere ? uploads : Bucket.fromBucketName(scope, "Uploads", uploads.bucketName);
  allowToSend(queue, "s3.amazonaws.com", uploads.bucketArn, uploads.env.account);
  const destination = { type: BucketNotificationDestinationType.QUEUE, arn: queue.queueArn, dependencies: [queue] };
  const filters = prefix ? [{ prefix: encodedAsKey(prefix) }] : [];
  bucket.addEventNotification(EventType.OBJECT_CREATED, { bind: () => destination }, ...filters);

  if (!Resource.isOwnedResource(uploads)) {
    Annotations.of(scope).addWarningV2(
      "superbasic:importedBucket",
      "A bucket's notifications are one setting, so its owner's next update can remove the service's, and uploads " +
        'would then start no job. Have the owner turn on EventBridge for it, and set uploadEvents: "eventbridge".',
    );
  } else if (!isHere) keepOthersNotifications(uploads);
}

/**
 * CDK replaces all the notifications of a bucket that it owns. This has it merge them, as its flag
 * `keepNotificationInImportedBucket` does, and reaches those that the owner's stack adds later too.
 */
function keepOthersNotifications(bucket: IBucket): void {
  const toRead = new PolicyStatement({ actions: ["s3:GetBucketNotification"], resources: [bucket.bucketArn] });
  Aspects.of(bucket).add({
    visit(node) {
      if (!CfnResource.isCfnResource(node) || node.cfnResourceType !== "Custom::S3BucketNotifications") return;
      node.addPropertyOverride("Managed", false);
      for (const sibling of node.node.scope?.node.children ?? []) {
        if (sibling instanceof Policy) sibling.addStatements(toRead);
      }
    },
  });
}

/** A rule is the service's own, so no one's update can undo another's. An imported bucket is left untouched. */
function byEventBridge(scope: Construct, uploads: IBucket, prefix: string, queue: Queue): void {
  if (Resource.isOwnedResource(uploads)) uploads.enableEventBridgeNotification();
  // AWS does not say whether these events' keys are encoded.
  const key = [...new Set([prefix, encodedAsKey(prefix)])].map((spelling) => ({ prefix: spelling }));
  const rule = new Rule(scope, "UploadRule", {
    eventPattern: {
      source: ["aws.s3"],
      detailType: ["Object Created"],
      detail: { bucket: { name: [uploads.bucketName] }, ...(prefix && { object: { key } }) },
    },
    targets: [{ bind: () => ({ arn: queue.queueArn, targetResource: queue }) }],
  });
  allowToSend(queue, "events.amazonaws.com", rule.ruleArn, rule.env.account);
}

/** S3 wants a filter encoded as the keys in its events are, or a prefix with a space or an `=` would start no job. */
function encodedAsKey(prefix: string): string {
  return Token.isUnresolved(prefix) ? prefix : encodeEventKey(prefix);
}

/** The key's policy names the sender's account alone. Its ARN there is a cycle when that key encrypts the bucket. */
function allowToSend(queue: Queue, service: string, sourceArn: string, sourceAccount: string): void {
  const principals = [new ServicePrincipal(service)];
  const conditions = { ArnLike: { "aws:SourceArn": sourceArn } };
  const toSend = { principals, actions: ["sqs:SendMessage"], resources: [queue.queueArn], conditions };
  queue.addToResourcePolicy(new PolicyStatement(toSend));

  const toEncrypt = new PolicyStatement({
    principals,
    actions: ["kms:GenerateDataKey", "kms:Decrypt"],
    resources: ["*"],
    conditions: { StringEquals: { "aws:SourceAccount": sourceAccount } },
  });
  if (queue.encryptionMasterKey?.addToResourcePolicy(toEncrypt, true).statementAdded === false) {
    Annotations.of(queue).addWarningV2(
      "superbasic:importedKey",
      `The policy of an imported key must allow ${service} kms:GenerateDataKey and kms:Decrypt, ` +
        "where aws:SourceAccount is the upload bucket's account.",
    );
  }
}
