import { Duration } from "aws-cdk-lib";
import type { HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import { Alarm, type IMetric, MathExpression, Metric, TreatMissingData } from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { Construct } from "constructs";
import { METRICS } from "../shared/jobs/limits.ts";
import type { ByFunction } from "./overrides.ts";
import type { Settings } from "./props.ts";
import type { Resources } from "./resources.ts";

/** A message ages while it is being solved, so this is two whole invocations. */
const MAX_QUEUE_AGE = Duration.minutes(30);
/** In five minutes. The client tries a call five times, so fewer than this have failed no caller. */
const API_FAULTS = 5;

interface Watched {
  readonly resources: Resources;
  readonly functions: ByFunction<IFunction>;
  readonly api: HttpApi;
  /** The dimension of the service's own metrics. */
  readonly service: string;
}

export function createAlarms(scope: Construct, watched: Watched, settings: Settings): Alarm[] {
  const { resources, functions, api, service } = watched;
  function alarm(id: string, metric: IMetric, threshold: number, alarmDescription: string): Alarm {
    const quiet = { evaluationPeriods: 1, treatMissingData: TreatMissingData.NOT_BREACHING };
    const created = new Alarm(scope, `${id}Alarm`, { metric, threshold, alarmDescription, ...quiet });
    if (settings.alarmTopic) created.addAlarmAction(new SnsAction(settings.alarmTopic));
    return created;
  }
  const count = (metricName: string) =>
    new Metric({ namespace: METRICS.namespace, metricName, dimensionsMap: { service }, statistic: "Sum" });
  const usingMetrics = Object.fromEntries(Object.entries(functions).map(([key, one]) => [key, one.metricThrottles()]));
  const throttles = new MathExpression({ expression: `SUM([${Object.keys(usingMetrics).join()}])`, usingMetrics });
  const { requests, standard, large } = resources;
  // Extra workers are meant to wait, so their queues have no alarm.
  const queues = {
    Request: requests,
    Relax: standard.relax,
    Integerize: standard.integerize,
    ...(large && { LargeRelax: large.relax, LargeIntegerize: large.integerize }),
  };

  return [
    alarm("FailedJobs", count(METRICS.failed), 1, "A job ended as failed. Its result says why, and what to change."),
    // The give-up function empties the dead-letter queues, so their depth says nothing.
    alarm("GivenUp", count(METRICS.givenUp), 1, "A message kept failing. See the log of the function that had it."),
    ...Object.entries(queues).map(([name, queue]) =>
      alarm(
        `${name}Age`,
        queue.metricApproximateAgeOfOldestMessage(),
        MAX_QUEUE_AGE.toSeconds(),
        `The ${name} queue is falling behind. Raise maxConcurrency, or the account's Lambda quota.`,
      ),
    ),
    alarm("TokensUnanswered", count(METRICS.unanswered), 1, "A task waits in vain. Its job's warnings say why."),
    alarm("ApiErrors", api.metricServerError(), API_FAULTS, "The API is failing. See the API function's log."),
    alarm("ApiThrottled", count(METRICS.apiThrottled), API_FAULTS, "The API is refusing calls. Raise apiThrottle."),
    alarm("FunctionsThrottled", throttles, 1, "Lambda refused to run a function. Raise the account's Lambda quota."),
  ];
}
