// The jobs of the fault test: what is asked, by which way in, and what may come of it.
import { setTimeout as sleep } from "node:timers/promises";
import { DeleteObjectCommand } from "@aws-sdk/client-s3";
import { type Result, ServiceError } from "../../../shared/client/index.ts";
import { requestJobId } from "../../../shared/jobs/keys.ts";
import type { OptionsInput } from "../../../shared/solver/core/options.ts";
import type { Random } from "../../../shared/solver/core/random.ts";
import { AWKWARD_NAMES } from "../awkward-names.ts";
import { BROKEN, hardModel, INFEASIBLE, smallModel } from "../job-models.ts";
import type { Service } from "../service.ts";

interface Problem {
  readonly text: string;
  readonly options: OptionsInput;
  isRight(result: Result): boolean;
}

/** A job that the service has accepted. */
export interface Order {
  readonly id: string;
  readonly problem: Problem;
  /** A `stop` or an error's code that is as good as the right answer, given what the caller did. */
  readonly excuse?: string;
  /** Set where `results/<key>.json` must end up as this job's result. */
  readonly latestAt?: string;
  readonly tokens?: readonly string[];
}

export interface Caller {
  readonly service: Service;
  readonly random: Random;
  /** The id of the job for the latest upload to a key. */
  idOfUpload(key: string): string;
}

function slowProblem(random: Random): Problem {
  const options = { timeLimit: 1.5, workers: 1 + random.below(2) };
  return { text: hardModel(random.below(100)), options, isRight: ({ stop }) => stop === "time-limit" };
}

function anyProblem(random: Random): Problem {
  const kind = random.below(25);
  if (kind === 0) return slowProblem(random);
  if (kind === 1) return { text: BROKEN, options: {}, isRight: ({ status }) => status === "invalid" };
  if (kind === 2) return { text: INFEASIBLE, options: {}, isRight: ({ status }) => status === "infeasible" };
  const { text, optimum } = smallModel(random.below(2 ** 30));
  const options = { gap: 0, workers: kind < 7 ? 2 : 1 };
  return { text, options, isRight: ({ status, objective }) => status === "optimal" && objective === optimum };
}

/** A caller tries again where even the client's retries met a fault. */
async function insist<T>(call: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      if (attempt === 5 || !(error instanceof ServiceError) || (error.status ?? 500) < 500) throw error;
    }
  }
}

async function upload({ service, random, idOfUpload }: Caller, name: string): Promise<Order> {
  const problem = anyProblem(random);
  const metadata = Object.entries(problem.options).map(([option, value]) => [option, String(value)]);
  await service.upload(name, problem.text, Object.fromEntries(metadata));
  return { id: idOfUpload(name), problem, latestAt: name };
}

export async function submit(
  { service }: Pick<Caller, "service">,
  name: string,
  problem: Problem,
  padding = 0,
): Promise<Order> {
  const model = `\\${" ".repeat(padding)}\n${problem.text}`;
  const { id } = await insist(() => service.client.submit({ model, options: problem.options, idempotencyKey: name }));
  return { id, problem };
}

const moment = ({ random }: Caller) => sleep(200 * random.next() ** 3);

const WAYS: ((caller: Caller, name: string) => Promise<Order[]>)[] = [
  async (caller, name) => [await upload(caller, name)],
  async (caller, name) => {
    const first = await upload(caller, name);
    await moment(caller);
    return [{ ...first, latestAt: undefined, excuse: "upload-replaced" }, await upload(caller, name)];
  },
  async (caller, name) => {
    const order = await upload(caller, name);
    await moment(caller);
    await caller.service.s3.send(
      new DeleteObjectCommand({ Bucket: caller.service.wiring.outputs.UploadBucket, Key: name }),
    );
    return [{ ...order, excuse: "upload-deleted" }];
  },
  async (caller, name) => {
    const problem = anyProblem(caller.random);
    const tokens = [`${name} 1`, `${name} 2`];
    for (const taskToken of tokens) {
      await caller.service.request({
        model: { text: problem.text },
        options: problem.options,
        idempotencyKey: name,
        taskToken,
      });
      await moment(caller);
    }
    return [{ id: requestJobId(name, ""), problem, tokens }];
  },
  async (caller, name) => [await submit(caller, name, anyProblem(caller.random))],
  // Long enough to go by signed upload.
  async (caller, name) => [await submit(caller, name, anyProblem(caller.random), 70_000)],
  async (caller, name) => {
    const { random, service } = caller;
    const order = await submit(caller, name, random.below(4) === 0 ? slowProblem(random) : anyProblem(random));
    await sleep(1500 * random.next() ** 2);
    await insist(() => service.client.cancel(order.id));
    return [{ ...order, excuse: "cancelled" }];
  },
];

/** Asks for one job, or two, by each way in turn. */
export function placeOrder(caller: Caller, turn: number): Promise<Order[]> {
  return WAYS[turn % WAYS.length](caller, `${turn}/${AWKWARD_NAMES[turn % AWKWARD_NAMES.length]}.lp`);
}
