// `superbasic/client`. All that is named here stays in every later release.
export type { Job, JobList, Link, Notification, QueueRequest, ResultLinks } from "../jobs/contract.ts";
export type { Result } from "../solver/index.ts";
export type { Client, Submission } from "./client.ts";
export { type Connection, connect } from "./connect.ts";
export { ServiceError } from "./errors.ts";
