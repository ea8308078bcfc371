// Stands in for EventBridge, as far as rules that send a bucket's new objects to a queue.
import { randomUUID } from "node:crypto";
import { ACCOUNT, REGION } from "./account.ts";
import type { ObjectWrite } from "./emulator/index.ts";

export interface RuleSpec {
  readonly pattern: Pattern;
  readonly queueArn: string;
}

type Choice = string | { readonly prefix: string };
export type Pattern = { readonly [field: string]: Pattern | Choice[] };

export function matches(pattern: Pattern, event: unknown): boolean {
  return Object.entries(pattern).every(([field, wanted]) => {
    const value = (event as Record<string, unknown> | undefined)?.[field];
    if (!Array.isArray(wanted)) return matches(wanted, value);
    return wanted.some((choice) =>
      typeof choice === "string" ? choice === value : `${value}`.startsWith(choice.prefix),
    );
  });
}

let writes = 0;

export function objectCreated({ bucket, key, body, etag }: ObjectWrite): object {
  const sequencer = (++writes).toString(16).padStart(16, "0");
  return {
    version: "0",
    id: randomUUID(),
    "detail-type": "Object Created",
    source: "aws.s3",
    account: ACCOUNT,
    time: new Date().toISOString().replace(/\.\d+/, ""),
    region: REGION,
    resources: [`arn:aws:s3:::${bucket}`],
    detail: {
      version: "0",
      bucket: { name: bucket },
      object: { key, size: body.length, etag: etag.replaceAll('"', ""), sequencer },
    },
  };
}
