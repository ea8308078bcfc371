// The HTTP API's routes. The construct, the handler and the OpenAPI description all read this table.
import type * as v from "valibot";
import {
  BestLinkSchema,
  CreateJobSchema,
  CreateQuerySchema,
  JobListSchema,
  JobSchema,
  ListQuerySchema,
  ResultLinksSchema,
  RetryJobSchema,
} from "./contract.ts";

export interface Route {
  readonly method: "GET" | "POST";
  readonly path: string;
  readonly summary: string;
  readonly query?: typeof ListQuerySchema | typeof CreateQuerySchema;
  readonly body?: v.GenericSchema;
  readonly answer?: v.GenericSchema;
  /** What each status means here. Those from 400 up carry an error. */
  readonly statuses: Record<number, string>;
}

const created = {
  200: "The job that an earlier request with this idempotency key made",
  201: "The new job",
  400: "The request or an option is wrong",
};
const missing = { 404: "There is no such job" };

export const ROUTES = {
  createJob: {
    method: "POST",
    path: "/jobs",
    summary: "Create a job, with its model inline, in S3, or to follow by signed upload",
    query: CreateQuerySchema,
    body: CreateJobSchema,
    answer: JobSchema,
    statuses: {
      ...created,
      403: "The service was not granted that S3 location",
      409: "The idempotency key belongs to a different request",
      413: "The request is too large: use a signed upload",
    },
  },
  listJobs: {
    method: "GET",
    path: "/jobs",
    summary: "List jobs, newest first",
    query: ListQuerySchema,
    answer: JobListSchema,
    statuses: { 200: "A page of jobs", 400: "The limit or the cursor is wrong" },
  },
  getJob: {
    method: "GET",
    path: "/jobs/{id}",
    summary: "Get a job's state, and its outcome or best value so far",
    answer: JobSchema,
    statuses: { 200: "The job", ...missing },
  },
  getResult: {
    method: "GET",
    path: "/jobs/{id}/result",
    summary: "Sign URLs for a job's result and its HTML report",
    answer: ResultLinksSchema,
    statuses: { 200: "The links", ...missing, 409: "The job is not done" },
  },
  getBest: {
    method: "GET",
    path: "/jobs/{id}/best",
    summary: "Sign a URL for a job's best solution so far",
    answer: BestLinkSchema,
    statuses: { 200: "The link", ...missing, 409: "The job has no solution yet" },
  },
  cancelJob: {
    method: "POST",
    path: "/jobs/{id}/cancel",
    summary: "End a job, keeping its best solution",
    answer: JobSchema,
    statuses: { 200: "The job, which is done. A batch may take longer, until its last scenario has ended", ...missing },
  },
  retryJob: {
    method: "POST",
    path: "/jobs/{id}/retry",
    summary: "Make a new job with the same model",
    body: RetryJobSchema,
    answer: JobSchema,
    statuses: { ...created, ...missing, 409: "The job is not done or has no model, or the idempotency key is taken" },
  },
  getOpenApi: {
    method: "GET",
    path: "/openapi.json",
    summary: "Get this description",
    statuses: { 200: "An OpenAPI 3.1 document" },
  },
} as const satisfies Record<string, Route>;

export type Operation = keyof typeof ROUTES;
