import { Duration, Size, Stack } from "aws-cdk-lib";
import { Match, Template } from "aws-cdk-lib/assertions";
import { AccountRootPrincipal, Role } from "aws-cdk-lib/aws-iam";
import { Key } from "aws-cdk-lib/aws-kms";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { Topic } from "aws-cdk-lib/aws-sns";
import { beforeAll, describe, expect, it } from "vitest";
import { isAllowed } from "../../cli/local/policy.ts";
import { Deployment } from "../../cli/local/template.ts";
import { readWiring } from "../../cli/local/wiring.ts";
import { Superbasic } from "../../infra/index.ts";
import { createStack } from "../../infra/stack.ts";
import { readConfig } from "../../shared/jobs/config.ts";
import { ROUTES } from "../../shared/jobs/routes.ts";
import { findings, newApp, propertiesOf, RECOMMENDED_FLAGS } from "./apps.ts";

describe("with no props", () => {
  const app = newApp({ builtinCloudFormationValidation: true });
  const stack = createStack(app);
  const made = {};
  beforeAll(() => {
    made.findings = findings(app, "");
    made.template = Template.fromJSON(app.synth().getStackArtifact(stack.artifactId).template);
    made.wiring = readWiring(made.template.toJSON(), "http://127.0.0.1:1");
  });

  it("passes cdk-nag's AWS Solutions pack and CloudFormation's validation", () => {
    expect(made.findings).toEqual([]);
  });

  it("keeps private, encrypted buckets when it is deleted", () => {
    made.template.resourceCountIs("AWS::S3::Bucket", 2);
    made.template.allResources("AWS::S3::Bucket", {
      DeletionPolicy: "Retain",
      UpdateReplacePolicy: "Retain",
      Properties: { BucketEncryption: Match.anyValue(), PublicAccessBlockConfiguration: { BlockPublicPolicy: true } },
    });
  });

  it("expires jobs, and never plain uploads or their results", () => {
    const rules = propertiesOf(made.template, "AWS::S3::Bucket").flatMap(
      (bucket) => bucket.LifecycleConfiguration.Rules,
    );
    const expiring = rules.filter((rule) => rule.ExpirationInDays).map((rule) => [rule.Prefix, rule.ExpirationInDays]);
    expect(expiring).toEqual([".superbasic/", "jobs/", "index/"].map((prefix) => [prefix, 90]));
  });

  it("runs five functions that a new account can deploy", () => {
    const ours = propertiesOf(made.template, "AWS::Lambda::Function").filter(({ Runtime }) => !/python/.test(Runtime));
    expect(ours).toHaveLength(5);
    for (const properties of ours) {
      expect(properties).toMatchObject({ Runtime: "nodejs24.x", Architectures: ["arm64"] });
      expect(properties.MemorySize).toBeLessThanOrEqual(3008);
      expect(properties.ReservedConcurrentExecutions).toBeUndefined();
    }
    expect(ours.filter((found) => found.RecursiveLoop === "Allow")).toMatchObject([
      { Description: "Superbasic: integerize" },
    ]);
  });

  it("has every queue read, solves one at a time, and gives every failed message to give-up", () => {
    const { queues, eventSources } = made.wiring;
    const unread = queues.filter(({ arn }) => !eventSources.some(({ queue }) => queue.arn === arn));
    // Running workers read that one themselves.
    expect(unread.map(({ url }) => url)).toEqual([readConfig(eventSources[0].target.environment).SUBTREE_QUEUE_URL]);
    for (const { queue, target, batchSize, reportsItemFailures } of eventSources) {
      expect(reportsItemFailures).toBe(true);
      expect(batchSize).toBe(target.name === "request" ? 10 : 1);
      expect(readConfig(target.environment).QUEUE_URLS[queue.arn]).toBe(queue.url);
      if (target.name === "give-up") continue;
      const { deadLetterTargetArn } = JSON.parse(queue.attributes.RedrivePolicy);
      expect(eventSources.find((source) => source.queue.arn === deadLetterTargetArn).target.name).toBe("give-up");
    }
  });

  it("asks for a signature on every route", () => {
    const expected = Object.values(ROUTES).map(({ method, path }) => [`${method} ${path}`, true]);
    expect(made.wiring.routes.map(({ key, signed }) => [key, signed])).toEqual(expected);
  });

  it.each([
    ["s3:GetObject", "UploadBucket", "plan.lp", ["relax"]],
    ["s3:PutObject", "UploadBucket", "plan.lp", []],
    ["s3:PutObject", "UploadBucket", ".superbasic/1", ["api"]],
    ["s3:PutObject", "ResultBucket", "results/a", ["relax", "integerize", "api", "give-up"]],
    ["s3:GetObject", "ResultBucket", "private/a", []],
    ["s3:DeleteObject", "ResultBucket", "jobs/1/job.json", []],
  ])("allows %s on %s/%s to %j alone", (action, bucket, key, names) => {
    const resource = `arn:aws:s3:::${made.wiring.outputs[bucket]}/${key}`;
    const allowed = made.wiring.functions.filter(({ policy }) => isAllowed(policy, { action, resource }));
    expect(allowed.map(({ name }) => name)).toEqual(names);
  });

  it("has no wildcard but those that its exception to cdk-nag explains", () => {
    for (const { Action, Resource } of made.wiring.functions.flatMap(({ policy }) => policy)) {
      const actions = [Action].flat().join();
      expect(actions).not.toContain("*");
      for (const resource of [Resource].flat().filter((arn) => arn.includes("*") && !arn.startsWith("arn:aws:logs"))) {
        expect(resource).toMatch(
          actions === "states:SendTaskSuccess,states:SendTaskFailure" ? /^\*$/ : /^arn:aws:s3:::[^*]+\/\*$/,
        );
      }
    }
  });

  it("has alarms on the functions' own metrics, each queue's age, the API and throttling", () => {
    const service = made.wiring.functions[0].environment.POWERTOOLS_SERVICE_NAME;
    const own = { Namespace: "Superbasic", Dimensions: [{ Name: "service", Value: service }], Threshold: 1 };
    expect(propertiesOf(made.template, "AWS::CloudWatch::Alarm")).toMatchObject([
      { ...own, MetricName: "JobsFailed" },
      { ...own, MetricName: "MessagesGivenUp" },
      ...Array(3).fill({ MetricName: "ApproximateAgeOfOldestMessage" }),
      { ...own, MetricName: "TokensUnanswered" },
      { Namespace: "AWS/ApiGateway", MetricName: "5xx" },
      { MetricName: "ApiCallsThrottled" },
      { Metrics: [{}, ...Array(5).fill({ MetricStat: { Metric: { MetricName: "Throttles" } } })] },
    ]);
  });

  it("has API Gateway write its log under the prefix that one policy entry covers", () => {
    const deployment = new Deployment(made.template.toJSON(), "");
    const [stage] = deployment.all("AWS::ApiGatewayV2::Stage");
    const { DestinationArn } = stage.properties.AccessLogSettings;
    const log = deployment.all("AWS::Logs::LogGroup").find(({ id }) => deployment.arn(id) === DestinationArn);
    expect(log.properties.LogGroupName).toMatch(/^\/aws\/vendedlogs\/superbasic\/./);
  });

  it("has the outputs that the commands look for", () => {
    expect(Object.keys(made.wiring.outputs)).toEqual([
      "UploadBucket",
      "ResultBucket",
      "RequestQueueUrl",
      "TopicArn",
      "ApiUrl",
    ]);
  });
});

it("takes its own key, limits and sources, and grants callers their ways in", () => {
  const app = newApp();
  const stack = new Stack(app, "Own");
  const service = new Superbasic(stack, "Service", {
    encryptionKey: new Key(stack, "Key"),
    uploadPrefix: "in/",
    modelSources: [{ bucket: Bucket.fromBucketName(stack, "Plans", "plans"), prefix: "weekly/" }],
    memorySize: 4096,
    maxConcurrency: 40,
    maxWorkers: 32,
    maxTimeLimit: Duration.hours(6),
    maxModelSize: Size.gibibytes(1),
    alarmTopic: new Topic(stack, "Alarms"),
  });
  const caller = new Role(stack, "Caller", { assumedBy: new AccountRootPrincipal() });
  for (const grant of ["grantUpload", "grantRequest", "grantApi", "grantReadResults"])
    service[grant](caller).assertSuccess();

  expect(findings(app, "Own/Service")).toEqual([]);
  expect(findings(app, "Own/Caller")).not.toEqual([]);
  const template = Template.fromJSON(app.synth().getStackArtifact("Own").template);
  const keyArn = { "Fn::GetAtt": [Match.stringLikeRegexp("^Key"), "Arn"] };
  template.allResourcesProperties("AWS::SQS::Queue", { KmsMasterKeyId: keyArn });
  template.allResourcesProperties("AWS::CloudWatch::Alarm", { AlarmActions: [Match.anyValue()] });
  const [{ KeyPolicy }] = propertiesOf(template, "AWS::KMS::Key");
  const byServices = KeyPolicy.Statement.filter(({ Principal }) => Principal.Service);
  expect(byServices).toMatchObject([
    {
      Principal: { Service: "s3.amazonaws.com" },
      Condition: { StringEquals: { "aws:SourceAccount": { Ref: "AWS::AccountId" } } },
    },
  ]);

  const { functions, notifications, outputs } = readWiring(template.toJSON(), "http://127.0.0.1:1");
  expect(outputs.UploadPrefix).toBe("in/");
  expect(notifications[0].targets[0].filterRules).toEqual([{ name: "prefix", value: "in/" }]);
  for (const { policy } of functions) expect(policy.flatMap(({ Action }) => Action)).toContain("kms:GenerateDataKey");
  const relax = functions.find(({ name }) => name === "relax");
  expect(readConfig(relax.environment)).toMatchObject({
    MAX_TIME_LIMIT: 21_600,
    MAX_WORKERS: 32,
    MAX_MODEL_BYTES: 2 ** 30,
    MODEL_SOURCES: [{ prefix: "in/" }, { bucket: "plans", prefix: "weekly/" }],
  });
  const reads = (key) => isAllowed(relax.policy, { action: "s3:GetObject", resource: `arn:aws:s3:::plans/${key}` });
  expect([reads("weekly/a.lp"), reads("secret.lp")]).toEqual([true, false]);

  const [{ Properties }] = Object.values(
    template.findResources("AWS::IAM::Policy", { Properties: { PolicyName: Match.stringLikeRegexp("^Caller") } }),
  );
  expect(Properties.PolicyDocument.Statement.flatMap(({ Action }) => Action)).toEqual(
    expect.arrayContaining(["s3:PutObject", "sqs:SendMessage", "execute-api:Invoke", "s3:GetObject", "kms:Decrypt"]),
  );
});

it("takes buckets from another stack, and can stand twice in one, under a new app's feature flags", () => {
  const app = newApp({}, RECOMMENDED_FLAGS);
  const data = new Stack(app, "Data");
  const stack = new Stack(app, "Solvers");
  const buckets = { uploadBucket: new Bucket(data, "In"), resultBucket: new Bucket(data, "Out") };
  new Superbasic(stack, "Small", buckets);
  new Superbasic(stack, "Large", { outputPrefix: "Large" });
  expect(findings(app, "Solvers")).toEqual([]);
  const template = Template.fromJSON(app.synth().getStackArtifact("Solvers").template);
  template.resourceCountIs("AWS::S3::Bucket", 2);
  expect(Object.keys(template.findOutputs("*"))).toEqual(expect.arrayContaining(["ApiUrl", "LargeApiUrl"]));
  // Unmanaged, so the bucket's other notifications stay.
  template.resourcePropertiesCountIs("Custom::S3BucketNotifications", { Managed: false }, 1);
});

it.each([
  [() => ({ maxConcurrency: 1 }), /maxConcurrency.*from 2/],
  [() => ({ maxWorkers: 9 }), /maxWorkers.*to 8/],
  [() => ({ memorySize: 128 }), /memorySize/],
  [() => ({ maxTimeLimit: Duration.hours(25) }), /maxTimeLimit/],
  [() => ({ retention: Duration.days(1) }), /retention/],
  [() => ({ uploadEvents: "EventBridge" }), /uploadEvents must be/],
  [() => ({ uploadPrefix: "in/*" }), /wildcard/],
  [(bucket) => ({ uploadBucket: bucket, resultBucket: bucket }), /must differ/],
])("refuses wrong props %#", (props, message) => {
  const stack = new Stack(newApp(), "Wrong");
  expect(() => new Superbasic(stack, "Service", props(new Bucket(stack, "Bucket")))).toThrow(message);
});
