import type { Refusal } from "./refusal.ts";

/** An upload by presigned POST. */
export interface Form {
  /** The fields before the file, by their names in lower case. */
  readonly fields: ReadonlyMap<string, string>;
  readonly file: Buffer;
}

type Condition = Record<string, string> | [operator: string, first: string | number, second: string | number];

/** The fields that a form may hold though its policy does not name them. */
const FREE_FIELD = /^(policy|x-amz-signature|x-ignore-.*)$/;

export function readForm(body: Buffer, contentType: string): Form {
  const boundary = `\r\n--${/boundary="?([^\s;"]+)/i.exec(contentType)?.[1]}`;
  const fields = new Map<string, string>();
  for (let at = 0; ; ) {
    const start = body.indexOf("\r\n\r\n", at) + 4;
    const end = body.indexOf(boundary, start);
    if (start < 4 || end < 0) throw new Error("The form has no field named file.");
    const name = /\bname="([^"]*)"/i.exec(body.toString("utf8", at, start))?.[1].toLowerCase() ?? "";
    if (name === "file") return { fields, file: body.subarray(start, end) };
    fields.set(name, body.toString("utf8", start, end));
    at = end + boundary.length;
  }
}

function denied(reason: string): Refusal {
  return { status: 403, code: "AccessDenied", message: `Invalid according to Policy: ${reason}` };
}

/** Holds a form to the policy that was signed for it, as S3 does and fauxqs does not. */
export function checkForm({ fields, file }: Form, bucket: string): Refusal | undefined {
  const encoded = fields.get("policy");
  if (encoded === undefined) return undefined;
  const policy: { expiration: string; conditions: Condition[] } = JSON.parse(Buffer.from(encoded, "base64").toString());
  if (Date.parse(policy.expiration) < Date.now()) return denied("Policy expired.");
  const unnamed = new Set([...fields.keys()].filter((name) => !FREE_FIELD.test(name)));
  for (const condition of policy.conditions) {
    const [operator, first, second] = Array.isArray(condition) ? condition : ["eq", ...Object.entries(condition)[0]];
    if (operator === "content-length-range") {
      if (file.length > Number(second)) {
        return {
          status: 400,
          code: "EntityTooLarge",
          message: "Your proposed upload exceeds the maximum allowed size",
        };
      }
      if (file.length < Number(first)) {
        return {
          status: 400,
          code: "EntityTooSmall",
          message: "Your proposed upload is smaller than the minimum allowed size",
        };
      }
      continue;
    }
    const name = String(first).replace(/^\$/, "").toLowerCase();
    const value = name === "bucket" ? bucket : (fields.get(name) ?? "");
    unnamed.delete(name);
    if (operator === "eq" ? value !== second : !value.startsWith(String(second))) {
      return denied(`Policy Condition failed: ${JSON.stringify(condition)}`);
    }
  }
  return unnamed.size > 0 ? denied(`Extra input fields: ${[...unnamed].join(", ")}`) : undefined;
}
