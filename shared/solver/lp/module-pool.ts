import { takeOver, Work } from "../core/tally.ts";

/** So many instances are kept for use again, up to this size. Only the collector frees the others. */
const IDLE = { count: 2, bytes: 64 << 20 };

/** What every pooled module exports. Its memory is a shared one, so that views of it outlive its growth. */
export interface Exports {
  readonly memory: WebAssembly.Memory;
  tally(): number;
}

/** An instance, for as long as one problem needs it. */
export interface Lease<Kernel> {
  readonly kernel: Kernel;
  /** Puts the kernel's work so far on this thread's clock. */
  settle(): void;
  release(): void;
}

/** The instances of a WebAssembly module that imports nothing. It is compiled on first use. */
export class ModulePool<Kernel extends Exports> {
  private compiled: WebAssembly.Module | undefined;
  private readonly idle: Kernel[] = [];

  constructor(private readonly binary: () => string) {}

  take(): Lease<Kernel> {
    this.compiled ??= new WebAssembly.Module(Buffer.from(this.binary(), "base64"));
    const kernel = this.idle.pop() ?? (new WebAssembly.Instance(this.compiled).exports as unknown as Kernel);
    const tally = new Float64Array(kernel.memory.buffer, kernel.tally(), Work.Kinds);
    const release = (): void => {
      takeOver(tally);
      if (this.idle.length < IDLE.count && kernel.memory.buffer.byteLength <= IDLE.bytes) this.idle.push(kernel);
    };
    return { kernel, settle: () => takeOver(tally), release };
  }
}
