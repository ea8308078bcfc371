import { Stack } from "aws-cdk-lib";
import { Key } from "aws-cdk-lib/aws-kms";
import { Bucket, EventType } from "aws-cdk-lib/aws-s3";
import { SnsDestination } from "aws-cdk-lib/aws-s3-notifications";
import { Topic } from "aws-cdk-lib/aws-sns";
import { expect, it } from "vitest";
import { readWiring } from "../../cli/local/wiring.ts";
import { Superbasic } from "../../infra/index.ts";
import { findings, newApp, propertiesOf, templateOf } from "./apps.ts";

const NOTIFICATIONS = "Custom::S3BucketNotifications";
const warningsOf = (service) => service.node.metadata.filter(({ type }) => type === "aws:cdk:warning");

it("has the stack that owns the upload bucket keep our notification beside its own", () => {
  const app = newApp();
  const data = new Stack(app, "Data");
  const uploadBucket = new Bucket(data, "In");
  const service = new Superbasic(new Stack(app, "Solver"), "Service", { uploadBucket, uploadPrefix: "models/" });
  uploadBucket.addEventNotification(EventType.OBJECT_REMOVED, new SnsDestination(new Topic(data, "Removed")));
  expect(warningsOf(service)).toEqual([]);
  for (const name of ["Data", "Solver"]) {
    const template = templateOf(app, name);
    expect(propertiesOf(template, NOTIFICATIONS)).toMatchObject([{ Managed: false }]);
    expect(JSON.stringify(propertiesOf(template, "AWS::IAM::Policy"))).toContain("s3:GetBucketNotification");
  }
});

it("warns of a notification on an imported bucket", () => {
  const stack = new Stack(newApp(), "Solver");
  const service = new Superbasic(stack, "Service", { uploadBucket: Bucket.fromBucketName(stack, "In", "theirs") });
  expect(warningsOf(service)).toMatchObject([{ data: expect.stringContaining('uploadEvents: "eventbridge"') }]);
});

it("leaves an imported bucket's notifications alone with EventBridge", () => {
  const app = newApp({ builtinCloudFormationValidation: true });
  const stack = new Stack(app, "Solver");
  const service = new Superbasic(stack, "Service", {
    uploadBucket: Bucket.fromBucketName(stack, "In", "theirs"),
    uploadPrefix: "my plans/",
    uploadEvents: "eventbridge",
    encryptionKey: new Key(stack, "Key"),
  });
  expect([...warningsOf(service), ...findings(app, "Solver/Service")]).toEqual([]);
  const template = templateOf(app, "Solver");
  template.resourceCountIs(NOTIFICATIONS, 0);
  const detail = { bucket: { name: ["theirs"] }, object: { key: [{ prefix: "my plans/" }, { prefix: "my+plans/" }] } };
  expect(readWiring(template.toJSON(), "").rules).toMatchObject([
    { pattern: { detail }, queueArn: expect.stringMatching(/relax-queue$/) },
  ]);

  const foreign = template.toJSON();
  for (const { Properties } of Object.values(foreign.Resources)) {
    for (const { Condition } of Properties?.KeyPolicy?.Statement ?? []) {
      if (Condition) Condition.StringEquals["aws:SourceAccount"] = "111111111111";
    }
  }
  expect(() => readWiring(foreign, "")).toThrow(/policy of arn:aws:kms.* does not let the rule/);
});

it("turns EventBridge on for a bucket of the same app", () => {
  const app = newApp();
  const uploadBucket = new Bucket(new Stack(app, "Data"), "In");
  new Superbasic(new Stack(app, "Solver"), "Service", { uploadBucket, uploadEvents: "eventbridge" });
  expect(propertiesOf(templateOf(app, "Data"), NOTIFICATIONS)).toMatchObject([
    { NotificationConfiguration: { EventBridgeConfiguration: {} } },
  ]);
});
