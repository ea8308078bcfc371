import { Duration, Stack } from "aws-cdk-lib";
import { SubnetType, Vpc } from "aws-cdk-lib/aws-ec2";
import { PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { LayerVersion, Tracing } from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import { beforeAll, describe, expect, it } from "vitest";
import { isAllowed } from "../../cli/local/policy.ts";
import { Deployment } from "../../cli/local/template.ts";
import { readWiring } from "../../cli/local/wiring.ts";
import { Superbasic } from "../../infra/index.ts";
import { findings, newApp, propertiesOf, templateOf } from "./apps.ts";

const LAYER = "arn:aws:lambda:us-east-1:111111111111:layer:agent:1";

describe("with a platform team's settings", () => {
  const made = {};
  beforeAll(() => {
    const app = newApp({ builtinCloudFormationValidation: true });
    const network = new Stack(app, "Network");
    const stack = new Stack(app, "Platform");
    const subnetConfiguration = [{ name: "Inner", subnetType: SubnetType.PRIVATE_ISOLATED }];
    made.role = new Role(stack, "Own", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
    made.service = new Superbasic(stack, "Service", {
      vpc: new Vpc(network, "Vpc", { subnetConfiguration }),
      vpcSubnets: { subnetType: SubnetType.PRIVATE_ISOLATED },
      tracing: Tracing.ACTIVE,
      largeMemorySize: 8192,
      apiThrottle: { rateLimit: 20 },
      functionOverrides: {
        all: { layers: [LayerVersion.fromLayerVersionArn(stack, "Agent", LAYER)], environment: { TEAM: "all" } },
        api: { memorySize: 1536, environment: { TEAM: "web" }, role: made.role, logGroup: new LogGroup(stack, "Web") },
      },
    });
    const toAudit = new PolicyStatement({ actions: ["s3:PutObject"], resources: ["arn:aws:s3:::audit/log"] });
    made.service.roles.relax.addToPrincipalPolicy(toAudit);
    made.findings = findings(app, "Platform/Service");
    made.template = templateOf(app, "Platform");
    const local = JSON.stringify(made.template.toJSON()).replace(/\{"Fn::ImportValue":("[^"]*")\}/g, "$1");
    made.deployment = new Deployment(JSON.parse(local), "https://sqs.ap-southeast-2.amazonaws.com");
    made.wiring = readWiring(JSON.parse(local), "https://sqs.ap-southeast-2.amazonaws.com");
  });
  const named = (name) => made.wiring.functions.find((spec) => spec.name === name);

  it("passes cdk-nag and CloudFormation's validation", () => {
    expect(made.findings).toEqual([]);
  });

  it("exposes each function with its role", () => {
    const { functions, roles } = made.service;
    const keys = ["request", "relax", "integerize", "api", "giveUp", "largeRelax", "largeIntegerize"];
    expect([Object.keys(functions), Object.keys(roles)]).toEqual([keys, keys]);
    expect(roles.api).toBe(made.role);
    const toAudit = { action: "s3:PutObject", resource: "arn:aws:s3:::audit/log" };
    expect(made.wiring.functions.filter(({ policy }) => isAllowed(policy, toAudit))).toEqual([named("relax")]);
  });

  it("puts every function in the VPC and traces it, with the permissions that takes", () => {
    const ours = propertiesOf(made.template, "AWS::Lambda::Function").filter(({ Runtime }) => !/python/.test(Runtime));
    const VpcConfig = { SubnetIds: [expect.anything(), expect.anything()], SecurityGroupIds: [expect.anything()] };
    expect(ours).toMatchObject(Array(7).fill({ VpcConfig, TracingConfig: { Mode: "Active" }, Layers: [LAYER] }));
    for (const { policy } of made.wiring.functions) {
      for (const action of ["ec2:CreateNetworkInterface", "ec2:DeleteNetworkInterface", "xray:PutTraceSegments"]) {
        expect(isAllowed(policy, { action, resource: "*" })).toBe(true);
      }
    }
  });

  it("lays a function's own overrides over those for all", () => {
    expect(named("api")).toMatchObject({ memoryMegabytes: 1536, environment: { TEAM: "web" } });
    expect(named("relax")).toMatchObject({ memoryMegabytes: 2048, environment: { TEAM: "all" } });
    expect(named("large-relax")).toMatchObject({ memoryMegabytes: 8192, bundle: "relax" });
  });

  it("throttles the API, and counts the refused calls in the metric that an alarm watches", () => {
    expect(made.wiring.throttle).toEqual({ rate: 20, burst: 1000 });
    const propertiesIn = (type) => made.deployment.all(type).map(({ properties }) => properties);
    const [{ FilterPattern, MetricTransformations }] = propertiesIn("AWS::Logs::MetricFilter");
    const [{ MetricNamespace: Namespace, MetricName, Dimensions }] = MetricTransformations;
    const line = JSON.parse(propertiesIn("AWS::ApiGatewayV2::Stage")[0].AccessLogSettings.Format);
    expect([FilterPattern, line.status]).toEqual(['{ $.status = "429" }', "$context.status"]);
    const watched = Dimensions.map(({ Key, Value }) => ({ Name: Key, Value: line[Value.slice("$.".length)] }));
    expect(propertiesIn("AWS::CloudWatch::Alarm")).toContainEqual(
      expect.objectContaining({ Namespace, MetricName, Dimensions: watched }),
    );
  });
});

it.each([
  [{ functionOverrides: { relax: { timeout: Duration.minutes(1) } } }, /relax cannot set timeout: the queues'/],
  [{ functionOverrides: { all: { environment: { MAX_WORKERS: "99" } } } }, /variable MAX_WORKERS/],
  [{ functionOverrides: { "give-up": {} } }, /no "give-up".*giveUp/],
  [{ functionOverrides: { largeRelax: {} } }, /no "largeRelax"/],
  [{ securityGroups: [] }, /need a vpc/],
  [{ largeMemorySize: 2048 }, /largeMemorySize.*from 2049 to 10240/],
  [{ apiThrottle: { burstLimit: 0 } }, /apiThrottle.burstLimit/],
])("refuses wrong settings %#", (props, message) => {
  expect(() => new Superbasic(new Stack(newApp(), "Wrong"), "Service", props)).toThrow(message);
});
