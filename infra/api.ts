import { RemovalPolicy } from "aws-cdk-lib";
import { type CfnStage, HttpApi, HttpMethod } from "aws-cdk-lib/aws-apigatewayv2";
import { HttpIamAuthorizer } from "aws-cdk-lib/aws-apigatewayv2-authorizers";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import type { Construct } from "constructs";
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

export function createApi(scope: Construct, handler: IFunction, settings: Settings): HttpApi {
  const api = new HttpApi(scope, "Http", { apiName: "Superbasic", defaultAuthorizer: new HttpIamAuthorizer() });
  const integration = new HttpLambdaIntegration("Function", handler);
  for (const { method, path } of Object.values(ROUTES))
    api.addRoutes({ path, methods: [HttpMethod[method]], integration });

  const keeping = { retention: settings.logRetention, removalPolicy: RemovalPolicy.DESTROY };
  // Nothing writes here. In a stack from release 0.1 it holds access logs, which removing or renaming it would delete.
  new LogGroup(api, "Log", keeping);
  // One entry of the account's resource policy, which has a size limit, covers every group under this prefix.
  const log = new LogGroup(api, "AccessLog", { ...keeping, logGroupName: `/aws/vendedlogs/superbasic/${api.apiId}` });
  const stage = api.defaultStage?.node.defaultChild as CfnStage;
  stage.accessLogSettings = { destinationArn: log.logGroupArn, format: JSON.stringify(ACCESS_LOG) };
  return api;
}
