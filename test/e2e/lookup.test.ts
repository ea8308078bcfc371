// Finding a service among a stack's outputs. With the SDK's own variable for an endpoint, the lookup leads here.
import { spawn } from "node:child_process";
import { beforeAll, expect, test } from "vitest";
import { startStack } from "../../cli/local/stack.ts";
import { synthesizeTemplate } from "../../infra/stack.ts";
import { COMMAND, ending } from "../support/command.ts";
import { DIST } from "../support/service.ts";

let service: Awaited<ReturnType<typeof startStack>>;
beforeAll(async () => {
  service = await startStack({ dist: DIST, template: synthesizeTemplate(() => ({ outputPrefix: "Fleet" })) });
  return service.stop;
});

function list(flags = [], variables = {}) {
  const env = { ...process.env, AWS_ENDPOINT_URL: service.endpoint, ...variables };
  return ending(spawn(process.execPath, [COMMAND, "list", "--stack", "Planning", ...flags], { env }));
}

const found = { code: 0, stderr: "There are no jobs.\n" };
const refused = (text) => ({ code: 2, stderr: expect.stringContaining(text) });

test("the commands find a service that has an outputPrefix, and ask which where there are several", async () => {
  const { outputs } = service.wiring;
  const otherApi = `${service.endpoint}/not-ours`;
  outputs.ApiUrl = otherApi;
  expect(await list()).toMatchObject(found);

  Object.assign(outputs, { CrewApiUrl: otherApi, CrewResultBucket: "crew", CrewRequestQueueUrl: "crew" });
  expect(await list()).toMatchObject(refused('several services. Give one of these output prefixes: "Fleet", "Crew"'));
  expect(await list(["--output-prefix", "Fleet"])).toMatchObject(found);
  expect(await list([], { SUPERBASIC_OUTPUT_PREFIX: "Fleet" })).toMatchObject(found);
  expect(await list(["--output-prefix", "fleet"])).toMatchObject(refused('no service with the output prefix "fleet"'));
});
