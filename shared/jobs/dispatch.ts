// Sending a job's workers on their way. Where the first stage is slow, the extra ones do not wait for it.
import type { RelaxRun } from "../solver/index.ts";
import { BINARY_TYPE } from "./bucket.ts";
import { MESSAGE_VERSION, sendToIntegerize } from "./messages.ts";
import type { Claim } from "./record.ts";
import type { StoredJob } from "./stored-job.ts";

export class Dispatch {
  /** Whether the extra workers are searching already. */
  hasSentAhead = false;

  constructor(private readonly job: StoredJob) {}

  /** Sends the extra workers with the model alone, once it is read. Says whether they have been sent. */
  async sendAhead(run: RelaxRun): Promise<boolean> {
    const { job } = this;
    const body = this.hasSentAhead ? undefined : run.opening();
    if (body) {
      await job.put(job.keys.opening, { body, type: BINARY_TYPE });
      await sendToIntegerize(job.cloud, this.messages().slice(1));
      this.hasSentAhead = true;
    }
    return this.hasSentAhead;
  }

  /** Sends those that are left, once the snapshot is stored. They carry what the first stage has used. */
  sendRest(claim: Claim): Promise<void> {
    const relax = { ...claim, until: Date.now() };
    const messages = this.messages().map((message) => ({ ...message, relax }));
    return sendToIntegerize(this.job.cloud, this.hasSentAhead ? messages.slice(0, 1) : messages);
  }

  private messages() {
    const { id, options } = this.job.record;
    const first = { version: MESSAGE_VERSION, type: "integerize", id, leg: 0 } as const;
    return Array.from({ length: options?.workers ?? 1 }, (_, worker) => ({ ...first, worker }));
  }
}
