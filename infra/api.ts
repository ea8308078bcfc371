import { RemovalPolicy } from "aws-cdk-lib";
import { type CfnStage, HttpApi, HttpMethod } from "aws-cdk-lib/aws-apigatewayv2";
import { HttpIamAuthorizer } from "aws-cdk-lib/aws-apigatewayv2-authorizers";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { FilterPattern, LogGroup } from "aws-cdk-lib/aws-logs";
import type { Construct } from "constructs";
import { METRICS } from "../shared/jobs/limits.ts";
import { ROUTES } from "../shared/jobs/routes.ts";
import type { Settings } from "./props.ts";

const ACCESS_LOG = {
  requestId: "$context.requestId",
  time: "$context.requestTime",
  caller: "$context.identity.userArn",
  route: "$context.routeKey",
  status: "$context.status",
  milliseconds: "$context.responseLatency",
};

export function createApi(scope: Construct, handler: IFunction, settings: Settings, service: string): HttpApi {
  const api = new HttpApi(scope, "Http", { apiName: "Superbasic", defaultAuthorizer: new HttpIamAuthorizer() });
  const integration = new HttpLambdaIntegration("Function", handler);
  for (const { method, path } of Object.values(ROUTES))
    api.addRoutes({ path, methods: [HttpMethod[method]], integration });

  const keeping = { retention: settings.logRetention, removalPolicy: RemovalPolicy.DESTROY };
  // Nothing writes here. In a stack of the first release it holds access logs, which removing or renaming it would delete.
  new LogGroup(api, "Log", keeping);
  // One entry of the account's resource policy, which has a size limit, covers every group under this prefix.
  const log = new LogGroup(api, "AccessLog", { ...keeping, logGroupName: `/aws/vendedlogs/superbasic/${api.apiId}` });
  const stage = api.defaultStage?.node.defaultChild as CfnStage;
  stage.accessLogSettings = { destinationArn: log.logGroupArn, format: JSON.stringify({ ...ACCESS_LOG, service }) };
  const { rateLimit: throttlingRateLimit, burstLimit: throttlingBurstLimit } = settings.apiThrottle;
  stage.defaultRouteSettings = { throttlingRateLimit, throttlingBurstLimit };
  // API Gateway counts a throttled call among all of status 4xx, as it does the asking for a result too soon.
  log.addMetricFilter("Throttled", {
    filterPattern: FilterPattern.stringValue("$.status", "=", "429"),
    metricNamespace: METRICS.namespace,
    metricName: METRICS.apiThrottled,
    dimensions: { service: "$.service" },
  });
  return api;
}
