import { execFileSync, execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runEveryBundle } from "./every-bundle.ts";
import { useService } from "./fixture.ts";

const folder = fileURLToPath(new URL("../node24", import.meta.url));
const node = join(folder, "node_modules/node/bin/node");

const service = useService(async () => {
  // The package fetches its binary from the registry in an install script.
  const install = "npm install --no-package-lock --ignore-scripts=false --no-audit --no-fund --loglevel=error";
  if (!existsSync(node)) execSync(install, { cwd: folder, stdio: ["ignore", 2, 2] });
  return { node };
});

test("all five bundles run on Node 24, as on Lambda", async () => {
  expect(execFileSync(node, ["--version"], { encoding: "utf8" })).toMatch(/^v24\./);
  await runEveryBundle(service, node);
});
