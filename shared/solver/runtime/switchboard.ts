import type { Consignment, Incoming, Outgoing } from "../portfolio/crew/crew.ts";

/** Carries letters between the workers of one process, as S3 and SQS do between functions. */
export class Switchboard {
  private readonly subtrees: Consignment[] = [];
  private readonly idle = new Set<number>();

  constructor(
    private readonly workers: number,
    private readonly deliver: (worker: number, letter: Incoming) => void,
  ) {}

  carry(from: number, letter: Outgoing): void {
    if (letter.kind === "idle") this.idle.add(from);
    else if (letter.kind === "subtrees") this.subtrees.push(...letter.subtrees);
    else {
      const isForAll = from === 0 || (letter.kind === "bulletin" && letter.bulletin.relaxation !== undefined);
      for (let worker = 0; worker < (isForAll ? this.workers : 1); worker++) {
        if (worker !== from) this.deliver(worker, letter);
      }
    }
    for (const worker of this.idle) {
      if (this.subtrees.length === 0) return;
      this.idle.delete(worker);
      this.deliver(worker, { kind: "subtrees", subtrees: this.subtrees.splice(0, 1) });
    }
  }
}
