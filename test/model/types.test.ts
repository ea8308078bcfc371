import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

it("has the compiler take right uses of the library, and refuse wrong ones", () => {
  const command = ["node_modules/typescript/bin/tsc", "-p", "test/model/types"];
  expect(spawnSync(process.execPath, command, { encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});
