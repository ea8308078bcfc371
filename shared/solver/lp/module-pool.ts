import { type Binary, compile } from "../../model/binary.ts";
import { takeOver, Work } from "../core/tally.ts";

/** So many instances are kept for use again, up to this size. Only the collector frees the others. */
const IDLE = { count: 2, bytes: 64 << 20 };

/** What every pooled module exports. Its memory is a shared one, so that views of it outlive its growth. */
export interface Exports {
  readonly memory: WebAssembly.Memory;
  tally(): number;
}

interface Host {
  call(): void;
}

/** An instance, for as long as one problem needs it. */
export interface Lease<Kernel> {
  readonly kernel: Kernel;
  /** What the module calls, if it imports anything. */
  readonly host: Host;
  /** Puts the kernel's work so far on this thread's clock. */
  settle(): void;
  release(): void;
}

/** The instances of a WebAssembly module. It is compiled on first use. */
export class ModulePool<Kernel extends Exports> {
  private compiled: WebAssembly.Module | undefined;
  private readonly idle: { readonly kernel: Kernel; readonly host: Host }[] = [];

  constructor(
    private readonly binary: () => Binary,
    private readonly mostIdle = IDLE.count,
  ) {}

  take(): Lease<Kernel> {
    const instance = this.idle.pop() ?? this.create();
    const { kernel, host } = instance;
    const tally = new Float64Array(kernel.memory.buffer, kernel.tally(), Work.Kinds);
    const release = (): void => {
      takeOver(tally);
      host.call = nothing;
      if (this.idle.length < this.mostIdle && kernel.memory.buffer.byteLength <= IDLE.bytes) this.idle.push(instance);
    };
    return { kernel, host, settle: () => takeOver(tally), release };
  }

  private create(): { kernel: Kernel; host: Host } {
    this.compiled ??= compile(this.binary());
    const host = { call: nothing };
    const { exports } = new WebAssembly.Instance(this.compiled, { host: { call: () => host.call() } });
    return { kernel: exports as unknown as Kernel, host };
  }
}

function nothing(): void {}
