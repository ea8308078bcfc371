/**
 * The service's own error codes: the status of a job that ends with one, and the HTTP status of a call that is
 * refused with one.
 */
const CODES = {
  "invalid-request": { status: "invalid", http: 400 },
  "invalid-option": { status: "invalid", http: 400 },
  "source-not-granted": { status: "invalid", http: 403 },
  "source-not-found": { status: "invalid" },
  "too-large": { status: "invalid", http: 413 },
  "idempotency-conflict": { status: "invalid", http: 409 },
  "source-unreadable": { status: "failed" },
  "upload-replaced": { status: "failed" },
  "upload-deleted": { status: "failed" },
  "upload-expired": { status: "failed" },
  "out-of-memory": { status: "failed" },
  crashed: { status: "failed" },
  internal: { status: "failed" },
  "not-found": { http: 404 },
  "not-finished": { http: 409 },
  "no-solution-yet": { http: 409 },
  "not-retryable": { http: 409 },
} as const;

export type Code = keyof typeof CODES;

const byCode: Record<string, { status?: "invalid" | "failed"; http?: number } | undefined> = CODES;

/** A fault that trying again would not mend. Any other error is taken to be passing. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly code: Code,
    message: string,
  ) {
    super(message);
  }

  get httpStatus(): number {
    return byCode[this.code]?.http ?? 400;
  }

  get fault(): { code: Code; message: string } {
    return { code: this.code, message: this.message };
  }
}

export function statusOfFault(code: string): "invalid" | "failed" {
  return byCode[code]?.status ?? "failed";
}

/** For `catch`: gives a refusal as a value, and throws anything else on. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  throw error;
}
