import { toJsonSchema, toJsonSchemaDefs } from "@valibot/to-json-schema";
import type * as v from "valibot";
import { ResultSchema } from "../solver/index.ts";
import * as contract from "./contract.ts";
import { ROUTES, type Route } from "./routes.ts";

const SCHEMAS: Record<string, v.GenericSchema> = {
  CreateJob: contract.CreateJobSchema,
  RetryJob: contract.RetryJobSchema,
  Source: contract.SourceSchema,
  Job: contract.JobSchema,
  JobList: contract.JobListSchema,
  Summary: contract.SummarySchema,
  Link: contract.LinkSchema,
  ResultLinks: contract.ResultLinksSchema,
  BestLink: contract.BestLinkSchema,
  Error: contract.ErrorSchema,
  Result: ResultSchema,
  QueueRequest: contract.QueueRequestSchema,
  Notification: contract.NotificationSchema,
};

const COMPONENTS = "#/components/schemas/";

const CONVERSION = {
  target: "draft-2020-12",
  // JSON has no other numbers.
  ignoreActions: ["finite"],
  overrideRef: ({ referenceId }) => COMPONENTS + referenceId,
  // A result's maps by variable name are checked by hand, which the converter cannot see into.
  overrideSchema: ({ valibotSchema }) => (valibotSchema.type === "custom" ? { type: "object" } : undefined),
} satisfies Parameters<typeof toJsonSchemaDefs>[1];

function contentOf(schema: v.GenericSchema | undefined) {
  const name = Object.keys(SCHEMAS).find((candidate) => SCHEMAS[candidate] === schema);
  return { "application/json": { schema: name ? { $ref: COMPONENTS + name } : { type: "object" } } };
}

function parameter(name: string, place: "path" | "query", schema: v.GenericSchema) {
  const { $schema: _dialect, ...json } = toJsonSchema(schema, CONVERSION);
  return { name, in: place, required: place === "path", schema: json };
}

function describeOperation(operationId: string, route: Route) {
  const statuses = Object.entries({ ...route.statuses, 503: "A passing fault: try again" });
  const responses = statuses.map(([status, description]) => {
    return [status, { description, content: contentOf(Number(status) < 400 ? route.answer : contract.ErrorSchema) }];
  });
  return {
    operationId,
    summary: route.summary,
    parameters: [
      ...(route.path.includes("{id}") ? [parameter("id", "path", contract.JobIdSchema)] : []),
      ...Object.entries(route.query?.entries ?? {}).map(([name, schema]) => parameter(name, "query", schema)),
    ],
    requestBody: route.body && { content: contentOf(route.body) },
    responses: Object.fromEntries(responses),
  };
}

/** The OpenAPI 3.1 description of the HTTP API. */
export function describeApi() {
  const paths: Record<string, Record<string, unknown>> = {};
  for (const [operationId, route] of Object.entries(ROUTES)) {
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: describeOperation(operationId, route) };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Superbasic",
      version: String(contract.CONTRACT_VERSION),
      description: "Jobs that solve mixed-integer models. A result link leads to a document of the schema Result.",
    },
    security: [{ sigv4: [] }],
    paths,
    components: {
      schemas: toJsonSchemaDefs(SCHEMAS, CONVERSION),
      securitySchemes: {
        sigv4: {
          type: "apiKey",
          name: "Authorization",
          in: "header",
          description: "AWS Signature Version 4, for the service execute-api",
          "x-amazon-apigateway-authtype": "awsSigv4",
        },
      },
    },
  };
}
