// What each function may do: only the calls that it makes.
import { Grant, type IGrantable } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { INDEX_PREFIX, JOBS_PREFIX, RESULTS_PREFIX, SIGNED_UPLOADS_PREFIX } from "../shared/jobs/keys.ts";
import type { BundleName } from "./bundles.ts";
import type { Settings } from "./props.ts";
import type { Resources } from "./resources.ts";

const READ_WITH_KEY = ["kms:Decrypt"];
const WRITE_WITH_KEY = ["kms:Decrypt", "kms:GenerateDataKey"];

export interface Permission {
  readonly actions: string[];
  readonly resources: string[];
  readonly key?: IKey;
  readonly keyActions?: string[];
}

/** What Lambda does in a function's name to attach it to a VPC. It takes no narrower resource. */
export const TO_JOIN_VPC: Permission = {
  actions: [
    "ec2:CreateNetworkInterface",
    "ec2:DescribeNetworkInterfaces",
    "ec2:DescribeSubnets",
    "ec2:DeleteNetworkInterface",
    "ec2:AssignPrivateIpAddresses",
    "ec2:UnassignPrivateIpAddresses",
  ],
  resources: ["*"],
};

export function onObjects(bucket: IBucket, actions: string[], ...prefixes: string[]): Permission {
  return {
    actions,
    resources: prefixes.map((prefix) => bucket.arnForObjects(`${prefix}*`)),
    key: bucket.encryptionKey,
    keyActions: actions.includes("s3:PutObject") ? WRITE_WITH_KEY : READ_WITH_KEY,
  };
}

/** Without it S3 answers 403 for a missing key. That check has no prefix, so the permission can have none. */
export function toList(bucket: IBucket): Permission {
  return { actions: ["s3:ListBucket"], resources: [bucket.bucketArn] };
}

export function toSend(queue: Queue): Permission {
  const key = queue.encryptionMasterKey;
  return { actions: ["sqs:SendMessage"], resources: [queue.queueArn], key, keyActions: WRITE_WITH_KEY };
}

export function toConsume(queue: Queue): Permission {
  const actions = ["sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes", "sqs:ChangeMessageVisibility"];
  return { actions, resources: [queue.queueArn], key: queue.encryptionMasterKey, keyActions: READ_WITH_KEY };
}

export function grantAll(grantee: IGrantable, [first, ...rest]: Permission[]): Grant {
  const grantOne = ({ actions, resources, key, keyActions = [] }: Permission) => {
    key?.grant(grantee, ...keyActions);
    return Grant.addToPrincipal({ grantee, actions, resourceArns: resources });
  };
  return rest.reduce((grant, permission) => grant.combine(grantOne(permission)), grantOne(first));
}

/** What each bundle needs, wherever it runs. The stages also send to their own tier's queues. */
export function permissionsOf(resources: Resources, settings: Settings): Record<BundleName, Permission[]> {
  const { uploads, results, topic, standard, subtrees } = resources;
  // A write that names an ETag needs s3:GetObject as well.
  const readAndWrite = ["s3:GetObject", "s3:PutObject"];
  const keepJobs = [
    onObjects(results, readAndWrite, JOBS_PREFIX),
    toList(results),
    // A task token is all that these calls name.
    { actions: ["states:SendTaskSuccess", "states:SendTaskFailure"], resources: ["*"] },
  ];
  const index = onObjects(results, ["s3:PutObject"], INDEX_PREFIX);
  const submit = [index, toSend(standard.relax)];
  const finish = [
    onObjects(results, readAndWrite, RESULTS_PREFIX),
    { actions: ["sns:Publish"], resources: [topic.topicArn], key: settings.encryptionKey, keyActions: WRITE_WITH_KEY },
  ];
  const readModels = [{ bucket: uploads, prefix: settings.uploadPrefix }, ...settings.modelSources].flatMap(
    ({ bucket, prefix = "" }) => [onObjects(bucket, ["s3:GetObject", "s3:GetObjectVersion"], prefix), toList(bucket)],
  );
  const signUploads = onObjects(uploads, ["s3:PutObject"], settings.uploadPrefix + SIGNED_UPLOADS_PREFIX);
  return {
    request: [...keepJobs, ...submit],
    relax: [...keepJobs, ...finish, ...readModels, index],
    integerize: [...keepJobs, ...finish, toSend(subtrees), toConsume(subtrees)],
    api: [...keepJobs, ...finish, ...submit, signUploads],
    "give-up": [...keepJobs, ...finish, ...submit],
  };
}
