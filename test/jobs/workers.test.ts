import { SendMessageCommand } from "@aws-sdk/client-sqs";
import { expect, it } from "vitest";
import { Dispatch } from "../../shared/jobs/dispatch.ts";
import { jobKeys } from "../../shared/jobs/keys.ts";
import { StoredJob } from "../../shared/jobs/stored-job.ts";
import { receiveSubtree, sendSubtrees } from "../../shared/jobs/subtrees.ts";
import { startRelax } from "../../shared/solver/index.ts";
import { hardModel, PURE_LP } from "../support/job-models.ts";
import { useWorkbench } from "./workbench.ts";

const bench = useWorkbench();
const workersOf = (messages) => messages.map(({ body }) => JSON.parse(body).worker);

/** A job whose first stage has read its model, and has stored nothing. */
async function reading(text, options) {
  const { id } = await bench.create({ model: { text }, options });
  await bench.take("relax");
  const job = await StoredJob.open(bench.clouds.relax, id);
  const run = startRelax({ name: "model", bytes: Buffer.from(text), options: job.record.options }, { onLetter() {} });
  await run.done;
  return { id, run, dispatch: new Dispatch(job) };
}

it("starts the extra workers before there is a snapshot, and the first one after", async () => {
  const { id, run, dispatch } = await reading(hardModel(), { workers: 3, first: true });
  expect([await dispatch.sendAhead(run), await dispatch.sendAhead(run)]).toEqual([true, true]);
  const extra = await bench.take("integerize");
  expect(workersOf(extra).sort()).toEqual([1, 2]);
  await bench.deliver(extra[0]);
  expect(bench.expectEnded(id)).toMatchObject({ status: "feasible", stop: "first" });
  expect(bench.text(jobKeys(id).snapshot)).toBeUndefined();
  await dispatch.sendRest({ messageId: "relax", leg: 0, since: 0, until: 0, gigabytes: 2, earlierGbSeconds: 0 });
  expect(workersOf(await bench.take("integerize"))).toEqual([0]);
});

it("starts none early for a model with no integers", async () => {
  const { run, dispatch } = await reading(PURE_LP, { workers: 3 });
  expect(await dispatch.sendAhead(run)).toBe(false);
  expect(await bench.take("integerize")).toEqual([]);
});

it("hands a worker one subtree of its own job, leaves the others, and clears away the stale and the unreadable", async () => {
  const cloud = bench.clouds.integerize;
  const [mine, theirs, ended] = ["a", "b", "c"].map((digit) => digit.repeat(32));
  const letterOf = (...texts) => ({
    kind: "subtrees",
    subtrees: texts.map((subtree) => ({ subtree, bound: -Infinity, problem: "p" })),
  });
  await sendSubtrees(cloud, ended, letterOf("0=1;"));
  bench.wait(11);
  await bench.sqs.send(new SendMessageCommand({ QueueUrl: cloud.config.SUBTREE_QUEUE_URL, MessageBody: "rubbish" }));
  await sendSubtrees(cloud, theirs, letterOf("2=1;"));
  await sendSubtrees(cloud, mine, letterOf("4=1;", "4=1;"));
  const receive = (id) => receiveSubtree(cloud, id, new AbortController().signal);
  expect([await receive(mine), await receive(mine), await receive(mine)]).toEqual([
    letterOf("4=1;"),
    letterOf("4=1;"),
    undefined,
  ]);
  expect(await receive(theirs)).toEqual(letterOf("2=1;"));
  const { messages, inflightMessages } = bench.queue("subtree");
  expect(messages.length + inflightMessages.size).toBe(0);
});
