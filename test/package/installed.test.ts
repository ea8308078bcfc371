// The package as its users get it. `npm test` unpacks the tarball, with no registry. `npm run test:package` has npm
// install it, from the tarball and from git, on each supported Node.
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { FUNCTION_NAMES } from "../../infra/bundles.ts";
import { BAKERY } from "../cli/models.ts";
import { ROOT } from "../support/command.ts";
import { startService } from "../support/service.ts";
import { emptyProject, installNode, lend, manifest, run, specOf, unpack } from "./install.ts";

const INSTALL_MS = 900_000;
const PEERS = Object.keys(manifest.peerDependencies);

const installations =
  process.env.MODE === "install"
    ? (["tarball", "git"] as const).flatMap((source) => [20, 24].map((major) => ({ source, major })))
    : [{ source: "dist" as const, major: Number.parseInt(process.versions.node, 10) }];

const LIBRARY_USE = `solve(readFileSync("plan.lp")).then((result) => {
  console.log([result.objective, check(readFileSync("plan.lp"), result).feasible, typeof connect].join(" "));
});`;

const CDK_APP = `const { App, Stack } = require("aws-cdk-lib");
const { Superbasic } = require("superbasic/cdk");
const app = new App({ outdir: "cdk.out" });
new Superbasic(new Stack(app, "Planning"), "Solver");
app.synth();`;

const TYPED_USE = `import { type Result, solve } from "superbasic";
import { Superbasic, type SuperbasicProps } from "superbasic/cdk";
import { connect } from "superbasic/client";
import { Stack } from "aws-cdk-lib";
export const result: Promise<Result> = solve("", { timeLimit: 1, onProgress: ({ seconds }) => seconds.toFixed() });
export const build = (props: SuperbasicProps) => new Superbasic(new Stack(), "Solver", props);
// @ts-expect-error
solve("", { method: "fast" });
// @ts-expect-error
connect({ local: true }).then((client) => client.status(1));`;

describe.each(installations)("on Node $major, from $source", ({ source, major }) => {
  const home = mkdtempSync(join(tmpdir(), "superbasic-package-"));
  const folder = emptyProject(join(home, "project"));
  const installed = join(folder, "node_modules/superbasic");
  let node = process.execPath;
  const inProject = (program: string, ...args: string[]) => run(folder, node, program, ...args);
  const script = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return inProject("node", name);
  };

  beforeAll(async () => {
    writeFileSync(join(folder, "plan.lp"), BAKERY);
    if (source === "dist") return unpack(folder);
    node = await installNode(major, join(home, "node"));
    expect(await inProject("node", "--version")).toMatch(`v${major}.`);
    await inProject("npm", "install", await specOf(source, home));
  }, INSTALL_MS);
  afterAll(() => rmSync(home, { recursive: true, force: true }));

  test("npx superbasic run solves a model and writes a report", async () => {
    const output = await inProject("npx", "--no", "superbasic", "run", "plan.lp", "--out", "report.html");
    expect(output).toContain("plan.lp: optimal");
    expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("The highest possible objective is 102.25.");
  });

  test("the README's first command after installing works as pasted", async () => {
    const [command] = /^npx superbasic .*/m.exec(readFileSync(join(installed, "README.md"), "utf8")) ?? [""];
    expect(await inProject("env", "npm_config_offline=true", "sh", "-c", command)).toContain("production.lp: optimal");
  });

  test("superbasic-cbc solves a model, by itself and on a stack", async () => {
    const service = await startService();
    onTestFinished(() => service.stop());
    for (const endpoint of ["", service.endpoint]) {
      const where = ["SUPERBASIC_STACK=", `SUPERBASIC_ENDPOINT=${endpoint}`];
      const log = await inProject(
        "env",
        ...where,
        "node_modules/.bin/superbasic-cbc",
        "plan.lp",
        "solve",
        "solu",
        "stdout",
      );
      expect(log).toContain("\nOptimal - objective value 102.25\n");
    }
    expect((await service.client.list()).jobs).toHaveLength(1);
  });

  test("the library solves one by import and by require, with no CDK installed", async () => {
    expect(existsSync(join(folder, "node_modules/aws-cdk-lib"))).toBe(false);
    const modules = {
      "{ check, solve }": "superbasic",
      "{ connect }": "superbasic/client",
      "{ readFileSync }": "node:fs",
    };
    const imports = Object.entries(modules).map(([names, from]) => `import ${names} from "${from}";`);
    const requires = Object.entries(modules).map(([names, from]) => `const ${names} = require("${from}");`);
    expect(await script("use.mjs", imports.join("") + LIBRARY_USE)).toBe("102.25 true function\n");
    expect(await script("use.cjs", requires.join("") + LIBRARY_USE)).toBe("102.25 true function\n");
  });

  test("it has the schemas, the example that run falls back on, and the licences of what is bundled", async () => {
    const schemas = `console.log(require("superbasic/model.schema.json").type, require("superbasic/openapi.json").openapi)`;
    expect(await script("schemas.cjs", schemas)).toMatch(/^object 3\./);
    expect(existsSync(join(installed, "examples/production.lp"))).toBe(true);
    const notices = readFileSync(join(installed, "dist/NOTICES.txt"), "utf8");
    for (const name of ["highs", "assemblyscript", "fauxqs", "commander", "@aws-sdk/client-s3"])
      expect(notices).toContain(`\n${name} `);
  });

  describe("with CDK", () => {
    beforeAll(async () => {
      if (source === "dist") lend(folder, PEERS);
      else await inProject("npm", "install", ...PEERS);
    }, INSTALL_MS);

    test("a separate app synthesizes the construct, with the bundles that run has just used", async () => {
      await script("app.cjs", CDK_APP);
      const contents = (bundle: string) =>
        readdirSync(bundle, { recursive: true, encoding: "utf8" })
          .filter((file) => file.includes("."))
          .map(
            (file) =>
              `${file} ${createHash("sha1")
                .update(readFileSync(join(bundle, file)))
                .digest("hex")}`,
          )
          .sort()
          .join();
      const { Resources } = JSON.parse(readFileSync(join(folder, "cdk.out/Planning.template.json"), "utf8"));
      const assets = Object.values<{ Properties?: { Code?: { S3Key?: string } } }>(Resources)
        .flatMap(({ Properties }) => Properties?.Code?.S3Key ?? [])
        .map((key) => contents(join(folder, "cdk.out", `asset.${key.replace(".zip", "")}`)));
      const staged = FUNCTION_NAMES.filter((name) =>
        assets.includes(contents(join(installed, "dist/functions", name))),
      );
      expect(staged).toEqual(FUNCTION_NAMES);
    });

    test("the types hold in both kinds of module", async () => {
      for (const name of ["typed.mts", "typed.cts"]) writeFileSync(join(folder, name), TYPED_USE);
      const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
      const flags = [
        "--noEmit",
        "--strict",
        "--module",
        "node16",
        "--typeRoots",
        join(ROOT, "node_modules/@types"),
        "--types",
        "node",
      ];
      expect(await inProject("node", tsc, ...flags, "typed.mts", "typed.cts")).toBe("");
    });
  });
});
