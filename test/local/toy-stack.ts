// A small service that does what its messages say, to test the runner apart from the real functions.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { startStack } from "../../cli/local/stack.ts";

const HANDLER = `
exports.handler = async (event, context) => {
  if (event.routeKey) return { statusCode: 200, body: JSON.stringify({ event, env: process.env }) };
  const batchItemFailures = [];
  for (const { body, messageId } of event.Records) {
    if (body === "fail") batchItemFailures.push({ itemIdentifier: messageId });
    if (body.startsWith("hold ")) globalThis.held = Buffer.alloc(2 ** 20 * body.slice(5), 1);
    if (body === "hang") await new Promise((resolve) => setTimeout(resolve, 600000));
  }
  return { batchItemFailures, remaining: context.getRemainingTimeInMillis() };
};`;

const arnOf = (id) => ({ "Fn::GetAtt": [id, "Arn"] });
const allow = (Action, Resource) => ({ Effect: "Allow", Action, Resource });

function toyTemplate() {
  const Statement = [
    allow(["sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes"], arnOf("Work")),
    allow(["s3:GetObject", "s3:PutObject"], { "Fn::Join": ["", [arnOf("Files"), "/open/*"]] }),
  ];
  const RedrivePolicy = { deadLetterTargetArn: arnOf("Dead"), maxReceiveCount: 2 };
  const resources = {
    Files: ["AWS::S3::Bucket", {}],
    Work: ["AWS::SQS::Queue", { VisibilityTimeout: 60, RedrivePolicy }],
    Dead: ["AWS::SQS::Queue", {}],
    Role: ["AWS::IAM::Role", {}],
    Policy: ["AWS::IAM::Policy", { Roles: [{ Ref: "Role" }], PolicyDocument: { Statement } }],
    Toy: [
      "AWS::Lambda::Function",
      {
        Handler: "index.handler",
        Role: arnOf("Role"),
        Timeout: 60,
        Environment: { Variables: { FILES: { Ref: "Files" } } },
      },
    ],
    Mapping: [
      "AWS::Lambda::EventSourceMapping",
      {
        EventSourceArn: arnOf("Work"),
        FunctionName: { Ref: "Toy" },
        BatchSize: 1,
        FunctionResponseTypes: ["ReportBatchItemFailures"],
        ScalingConfig: { MaximumConcurrency: 3 },
      },
    ],
    Integration: ["AWS::ApiGatewayV2::Integration", { IntegrationUri: arnOf("Toy"), PayloadFormatVersion: "2.0" }],
    Route: [
      "AWS::ApiGatewayV2::Route",
      {
        RouteKey: "POST /things/{id}",
        AuthorizationType: "AWS_IAM",
        Target: { "Fn::Sub": `integrations/$\{Integration}` },
      },
    ],
    Permission: ["AWS::Lambda::Permission", { FunctionName: arnOf("Toy"), Principal: "apigateway.amazonaws.com" }],
  };
  const Resources = Object.fromEntries(
    Object.entries(resources).map(([id, [Type, Properties]]) => [id, { Type, Properties }]),
  );
  Resources.Toy.Metadata = { "superbasic:bundle": "toy" };
  return { Resources };
}

/** A `dist` folder with the real runner and the toy function, which lasts as long as the test. */
function toyDist(template = toyTemplate()) {
  const dist = mkdtempSync(join(tmpdir(), "superbasic-toy-"));
  onTestFinished(() => rmSync(dist, { recursive: true }));
  mkdirSync(join(dist, "functions/toy"), { recursive: true });
  writeFileSync(join(dist, "functions/toy/index.cjs"), HANDLER);
  writeFileSync(join(dist, "template.json"), JSON.stringify(template));
  symlinkSync(resolve("dist/local"), join(dist, "local"));
  return dist;
}

export async function startToy(edit = (_resources) => {}) {
  const template = toyTemplate();
  edit(template.Resources);
  const stack = await startStack({ dist: toyDist(template) });
  onTestFinished(() => stack.stop());
  return stack;
}
