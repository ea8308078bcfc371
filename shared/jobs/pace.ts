// How often an invocation calls S3 for news. Solutions come fastest in a search's first seconds, so it is quicker then.

/** The usual time between two looks. A stage that ends sooner writes nothing but its outcome, which keeps small jobs cheap. */
export const TICK_MS = 250;
/** Among several workers it begins at `least`, or so much for each of them, and is this share of the age until it is usual. */
const EARLY = { least: 80, perWorker: 8, ofAge: 0.04 };

export function paceOf(workers: number, age: number): number {
  if (workers === 1) return TICK_MS;
  return Math.min(TICK_MS, Math.max(EARLY.least, EARLY.perWorker * workers, EARLY.ofAge * age));
}

/** A wait that news can shorten. */
export class Nap {
  private timer: NodeJS.Timeout | undefined;
  private until = 0;
  private end: (() => void) | undefined;

  take(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.end = resolve;
      this.until = Infinity;
      this.endWithin(milliseconds);
    });
  }

  /** Does nothing where none is being taken. */
  endWithin(milliseconds: number): void {
    const { end } = this;
    const until = performance.now() + milliseconds;
    if (!end || (milliseconds > 0 && until >= this.until)) return;
    this.until = until;
    clearTimeout(this.timer);
    const wake = (): void => {
      this.end = undefined;
      end();
    };
    if (milliseconds > 0) this.timer = setTimeout(wake, milliseconds);
    else wake();
  }
}
