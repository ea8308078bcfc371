import { CfnOutput, Names } from "aws-cdk-lib";
import type { HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import type { Alarm } from "aws-cdk-lib/aws-cloudwatch";
import type { Grant, IGrantable, IRole } from "aws-cdk-lib/aws-iam";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { JOBS_PREFIX, RESULTS_PREFIX } from "../shared/jobs/keys.ts";
import { createAlarms } from "./alarms.ts";
import { createApi } from "./api.ts";
import { createFunctions, mapFunctions } from "./functions.ts";
import type { ByFunction } from "./overrides.ts";
import { grantAll, onObjects, toList } from "./permissions.ts";
import { type SuperbasicProps, settingsOf } from "./props.ts";
import { createResources } from "./resources.ts";

/** The whole service: buckets, queues, functions, an HTTP API, a topic and alarms. */
export class Superbasic extends Construct {
  /** A model put here becomes a job. */
  readonly uploadBucket: IBucket;
  readonly resultBucket: IBucket;
  /** Takes requests from other services. */
  readonly requestQueue: IQueue;
  /** Told when a job ends. */
  readonly topic: ITopic;
  readonly apiUrl: string;
  readonly alarms: readonly Alarm[];
  readonly functions: ByFunction<LambdaFunction>;
  /** What each function acts as: name it in the policy of a bucket or key of your own. */
  readonly roles: ByFunction<IRole>;

  private readonly api: HttpApi;
  private readonly uploadPrefix: string;

  constructor(scope: Construct, id: string, props: SuperbasicProps = {}) {
    super(scope, id);
    const settings = settingsOf(props);
    const serviceName = Names.uniqueId(this);
    const resources = createResources(this, settings);
    const functions = createFunctions(this, resources, settings, serviceName);
    this.api = createApi(this, functions.api, settings, serviceName);
    this.alarms = createAlarms(this, { resources, functions, api: this.api, service: serviceName }, settings);
    this.functions = functions;
    this.roles = mapFunctions(functions, ({ role }) => role as IRole);
    this.uploadBucket = resources.uploads;
    this.uploadPrefix = settings.uploadPrefix;
    this.resultBucket = resources.results;
    this.requestQueue = resources.requests;
    this.topic = resources.topic;
    this.apiUrl = this.api.apiEndpoint;

    const outputs = {
      UploadBucket: this.uploadBucket.bucketName,
      ...(this.uploadPrefix && { UploadPrefix: this.uploadPrefix }),
      ResultBucket: this.resultBucket.bucketName,
      RequestQueueUrl: this.requestQueue.queueUrl,
      TopicArn: this.topic.topicArn,
      ApiUrl: this.apiUrl,
    };
    for (const [name, value] of Object.entries(outputs)) {
      new CfnOutput(this, name, { key: (props.outputPrefix ?? "") + name, value });
    }
  }

  /** Lets the grantee upload models, in parts and with `aws s3 sync` too. */
  grantUpload(grantee: IGrantable): Grant {
    const actions = ["s3:PutObject", "s3:AbortMultipartUpload"];
    return grantAll(grantee, [onObjects(this.uploadBucket, actions, this.uploadPrefix), toList(this.uploadBucket)]);
  }

  /** Lets the grantee send to the request queue. */
  grantRequest(grantee: IGrantable): Grant {
    return this.requestQueue.grantSendMessages(grantee);
  }

  /** Lets the grantee call every route of the HTTP API, for anyone's job. */
  grantApi(grantee: IGrantable): Grant {
    return grantAll(grantee, [{ actions: ["execute-api:Invoke"], resources: [this.api.arnForExecuteApi()] }]);
  }

  /** Lets the grantee read every job's files straight from the result bucket. */
  grantReadResults(grantee: IGrantable): Grant {
    const read = onObjects(this.resultBucket, ["s3:GetObject"], RESULTS_PREFIX, JOBS_PREFIX);
    return grantAll(grantee, [read, toList(this.resultBucket)]);
  }
}
