// The fixture is the first release's default template, less its code, environments and policy documents, which
// CloudFormation always updates in place. It never changes.
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "vitest";
import { synthesizeTemplate } from "../../infra/stack.ts";

const released = JSON.parse(readFileSync("test/fixtures/upgrade/template.json", "utf8"));

/** What CloudFormation's reference marks "Update requires: No interruption". Look a property up before adding it. */
const UPDATED_IN_PLACE = {
  "AWS::ApiGatewayV2::Stage": ["AccessLogSettings", "DefaultRouteSettings"],
  "AWS::CloudWatch::Alarm": ["AlarmDescription"],
  "AWS::IAM::Policy": ["PolicyDocument"],
  "AWS::Lambda::Function": ["Code", "Environment", "MemorySize", "TracingConfig"],
  "AWS::S3::BucketPolicy": ["PolicyDocument"],
  "AWS::SNS::TopicPolicy": ["PolicyDocument"],
  "AWS::SQS::QueuePolicy": ["PolicyDocument"],
};

describe.each([
  ["no props", {}],
  ["the props that it did not have", { largeMemorySize: 4096, tracing: "Active", apiThrottle: { rateLimit: 5 } }],
])("a stack of the first release, updated with %s,", (_, props) => {
  const { Resources, Outputs } = synthesizeTemplate(() => props);

  it("keeps every resource's logical id and type, and its outputs", () => {
    const typesIn = (resources) => Object.keys(released.Resources).map((id) => [id, resources[id]?.Type]);
    expect(typesIn(Resources)).toEqual(typesIn(released.Resources));
    expect(Outputs).toMatchObject(released.Outputs);
  });

  it("has none replaced", () => {
    const risky = Object.entries(released.Resources).flatMap(([id, { Type, Properties: before }]) => {
      const after = Resources[id]?.Properties ?? {};
      return Object.keys({ ...before, ...after })
        .filter((name) => !isDeepStrictEqual(before[name], after[name]) && !UPDATED_IN_PLACE[Type]?.includes(name))
        .map((name) => `${id}.${name}`);
    });
    expect(risky).toEqual([]);
  });
});
