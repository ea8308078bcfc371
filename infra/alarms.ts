import { Duration } from "aws-cdk-lib";
import { Alarm, type IMetric, Metric, TreatMissingData } from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import type { Construct } from "constructs";
import { METRICS } from "../shared/jobs/limits.ts";
import type { Settings } from "./props.ts";
import type { Resources } from "./resources.ts";

/** A message ages while it is being solved, so this is two whole invocations. */
const MAX_QUEUE_AGE = Duration.minutes(30);

export function createAlarms(scope: Construct, { lines }: Resources, settings: Settings, service: string): Alarm[] {
  function alarm(id: string, metric: IMetric, threshold: number, alarmDescription: string): Alarm {
    const quiet = { evaluationPeriods: 1, treatMissingData: TreatMissingData.NOT_BREACHING };
    const created = new Alarm(scope, `${id}Alarm`, { metric, threshold, alarmDescription, ...quiet });
    if (settings.alarmTopic) created.addAlarmAction(new SnsAction(settings.alarmTopic));
    return created;
  }
  const count = (metricName: string) =>
    new Metric({ namespace: METRICS.namespace, metricName, dimensionsMap: { service }, statistic: "Sum" });

  return [
    alarm("FailedJobs", count(METRICS.failed), 1, "A job ended as failed. Its result says why, and what to change."),
    // The give-up function empties the dead-letter queues, so their depth says nothing.
    alarm("GivenUp", count(METRICS.givenUp), 1, "A message kept failing. See the log of the function that had it."),
    alarm("TokensUnanswered", count(METRICS.unanswered), 1, "A task waits in vain. Its job's warnings say why."),
    ...Object.entries(lines).map(([name, { queue }]) =>
      alarm(
        `${name}Age`,
        queue.metricApproximateAgeOfOldestMessage(),
        MAX_QUEUE_AGE.toSeconds(),
        `The ${name.toLowerCase()} queue is falling behind. Raise maxConcurrency, or the account's Lambda quota.`,
      ),
    ),
  ];
}
