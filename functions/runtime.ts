// What every function sets up once: its configuration, clients, logs and metrics.
import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics, MetricUnit } from "@aws-lambda-powertools/metrics";
import { connect } from "../shared/jobs/cloud.ts";
import { readConfig } from "../shared/jobs/config.ts";
import type { Notification } from "../shared/jobs/contract.ts";
import { METRICS } from "../shared/jobs/limits.ts";

export const logger = new Logger();
const metrics = new Metrics({ namespace: METRICS.namespace });

export function countOne(metric: string): void {
  metrics.addMetric(metric, MetricUnit.Count, 1);
  metrics.publishStoredMetrics();
}

function unanswered(jobId: string, reason: string): void {
  logger.error("A task token could not be answered", { jobId, reason });
  countOne(METRICS.unanswered);
}

function finished({ id, name, via, status, stop, seconds, gbSeconds = 0, error }: Notification): void {
  logger.info("A job ended", { jobId: id, name, via, status, stop, seconds, gbSeconds, error });
  // A caller who replaces an upload, or never sends one, is no reason to wake an operator.
  const failed = status === "failed" && !error?.code.startsWith("upload-");
  metrics.addMetric(METRICS.finished, MetricUnit.Count, 1);
  metrics.addMetric(METRICS.failed, MetricUnit.Count, Number(failed));
  metrics.addMetric(METRICS.gbSeconds, MetricUnit.NoUnit, gbSeconds);
  metrics.publishStoredMetrics();
}

export const cloud = connect(readConfig(process.env), {
  warn: (message, details) => logger.warn(message, details),
  finished,
  unanswered,
});
