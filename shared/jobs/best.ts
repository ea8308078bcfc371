import * as v from "valibot";
import { RESULT_VERSION, type Result } from "../solver/index.ts";
import { type Bucket, type Head, JSON_TYPE, untilWon } from "./bucket.ts";
import { type Summary, SummarySchema } from "./contract.ts";
import { isFinal, mergeResults, summarize } from "./outcome.ts";
import { markOf, type Owner, ownedBy } from "./ownership.ts";

export interface Published {
  readonly result: Result;
  /** The stored text, so that every copy of a final result has the same bytes. */
  readonly body: string;
  /** When it was written, in milliseconds since 1970. */
  readonly at: number;
}

/** The best result's summary, less any error, from the object's metadata alone. */
export function summaryOfHead({ metadata }: Head): Summary {
  return v.parse(SummarySchema, JSON.parse(metadata.summary));
}

/**
 * A job's best result. It changes only by compare-and-swap with a merge, so it never gets worse. The first final
 * result to be swapped in is never replaced: that one write decides how the job ends, and stops every worker.
 */
export class BestSoFar {
  /** As last seen. */
  published: Published | undefined;
  /** Of the object as last seen, though that be an expired job's, which the next write replaces. */
  private etag: string | undefined;

  constructor(
    private readonly bucket: Bucket,
    private readonly key: string,
    private readonly owner: Owner,
  ) {}

  get final(): Published | undefined {
    return this.published && isFinal(this.published.result) ? this.published : undefined;
  }

  async read(): Promise<void> {
    const stored = await this.bucket.get(this.key);
    const found = ownedBy(this.owner, stored);
    if (!found) {
      this.published = undefined;
      this.etag = stored?.etag;
      return;
    }
    const body = new TextDecoder().decode(found.bytes);
    // Checked no further, since a job whose best result is refused could never end.
    const result: Result = JSON.parse(body);
    if (result.version !== RESULT_VERSION) throw new Error(`${this.key} is of the unknown version ${result.version}`);
    this.published = { result, body, at: Number(found.metadata["written-at"]) };
    this.etag = found.etag;
  }

  /** Reads it only if it has changed. */
  async poll(): Promise<void> {
    const head = await this.bucket.head(this.key);
    if (head?.etag !== this.etag) await this.read();
  }

  /** Merges a result in, unless the job has ended. `ours` says whether the stored result is of this call's making. */
  offer(offered: Result): Promise<{ published: Published; ours: boolean }> {
    let body: string | undefined;
    return untilWon(async () => {
      // The SDK repeats a write whose answer was lost, and that one then loses to itself.
      if (this.published && (this.final || this.published.body === body)) {
        return { published: this.published, ours: this.published.body === body };
      }
      const result = mergeResults(this.published?.result, offered);
      const at = Date.now();
      const metadata = {
        ...markOf(this.owner),
        "written-at": String(at),
        summary: JSON.stringify({ ...summarize(result), error: undefined }),
      };
      body = JSON.stringify(result);
      const etag = await this.bucket.swap(this.key, this.etag, { body, type: JSON_TYPE, metadata });
      if (etag === undefined) return this.read().then(() => undefined);
      this.published = { result, body, at };
      this.etag = etag;
      return { published: this.published, ours: true };
    });
  }
}
