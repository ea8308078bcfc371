// The package as its users get it. `npm test` unpacks the tarball, with no registry. `npm run test:package` has npm
// install it, from the tarball and from git, on each supported Node.
import { cpSync, existsSync, lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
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

const MOST_BYTES = 10_000_000;

/** Each way through the library: this thread, a thread with HiGHS, several threads, and a packed file. */
const BUNDLED_APP = `import { gzipSync } from "node:zlib";
import { createModel, solve } from "superbasic";
import { connect } from "superbasic/client";
const plan = ${JSON.stringify(BAKERY)};
export async function handler() {
  const model = createModel();
  const x = model.variable("x", { type: "integer", upper: 9 });
  model.minimize(x.minus(2.25).squared());
  const results = [
    await solve(plan),
    await solve(gzipSync(plan), { workers: 2 }),
    await solve(model),
    await solve(plan, { method: "pivot", first: true }),
  ];
  const [alone, together, quadratic, walked] = results.map(({ objective }) => objective);
  const warnings = results.flatMap((result) => result.warnings);
  return [alone, together, quadratic, walked > 0, warnings.length, typeof connect].join(" ");
}`;
const BUNDLED_OUTPUT = "102.25 102.25 0.0625 true 0 function\n";

/** Enough of an environment for a function to load. */
const FUNCTION_SETTINGS = [
  "MODEL_SOURCES=[]",
  ...`UPLOAD_BUCKET RESULT_BUCKET TOPIC_ARN RELAX_QUEUE_URL INTEGERIZE_QUEUE_URL EXTRA_QUEUE_URL MAX_TIME_LIMIT MAX_WORKERS
    MAX_CONCURRENCY MAX_MODEL_BYTES VISIBILITY_SECONDS RETRY_SECONDS TURN_SECONDS UPLOAD_WINDOW_SECONDS SUBTREE_QUEUE_URL`
    .split(/\s+/)
    .map((name) => `${name}=1`),
];

const OWN_FUNCTION = `const { App, Stack } = require("aws-cdk-lib");
const { Runtime } = require("aws-cdk-lib/aws-lambda");
const { NodejsFunction } = require("aws-cdk-lib/aws-lambda-nodejs");
const app = new App({ outdir: "own.out" });
new NodejsFunction(new Stack(app, "Own"), "Plan", { entry: "bundled.js", runtime: Runtime.NODEJS_24_X });
app.synth();`;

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

  // First, since on a Node other than the build's the command adds code caches as it runs.
  test("the install is at most 10 MB", () => {
    const modules = join(folder, "node_modules");
    const files = readdirSync(modules, { recursive: true, encoding: "utf8" }).map((file) => join(modules, file));
    expect(files).toContain(join(installed, "dist/solver/highs.cjs"));
    expect(files.reduce((bytes, file) => bytes + lstatSync(file).size, 0)).toBeLessThanOrEqual(MOST_BYTES);
    expect(manifest.dependencies).toBeUndefined();
  });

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

  test.each([
    { format: "esm", file: "app.mjs", minify: true, keepNames: true },
    { format: "cjs", file: "app.cjs", minify: false, keepNames: false },
  ] as const)("an app that esbuild bundles as $format solves from an empty folder", async ({ file, ...settings }) => {
    const empty = mkdtempSync(join(home, "bundled-"));
    const stdin = { contents: `${BUNDLED_APP}\nhandler().then(console.log);`, resolveDir: folder };
    const { warnings } = buildSync({ stdin, bundle: true, platform: "node", outfile: join(empty, file), ...settings });
    expect(warnings).toEqual([]);
    expect(await run(empty, node, "node", file)).toBe(BUNDLED_OUTPUT);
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
      if (source === "dist") lend(folder, [...PEERS, "esbuild", ".bin/esbuild"]);
      else await inProject("npm", "install", ...PEERS, "esbuild");
    }, INSTALL_MS);

    /** Calls the handler in a function's code, away from any node_modules. */
    const inAsset = (asset: string, file: string, use: string, ...settings: string[]) => {
      const alone = mkdtempSync(join(home, "asset-"));
      cpSync(asset, alone, { recursive: true });
      return run(alone, node, "env", ...settings, "node", "-e", `const { handler } = require("./${file}"); ${use}`);
    };

    test("a separate app synthesizes the construct, and each function's code loads by itself", async () => {
      await script("app.cjs", CDK_APP);
      const assets = readdirSync(join(folder, "cdk.out"))
        .map((name) => join(folder, "cdk.out", name))
        .filter((asset) => /asset\.\w+$/.test(asset) && existsSync(join(asset, "functions")));
      const assetOf = (name: string) => assets.find((asset) => existsSync(join(asset, "functions", name))) as string;
      for (const name of FUNCTION_NAMES) {
        const loaded = await inAsset(assetOf(name), "index.cjs", "console.log(typeof handler)", ...FUNCTION_SETTINGS);
        expect(loaded).toBe("function\n");
      }
      const parts = (root: string) => readdirSync(join(root, "solver")).filter((file) => file.endsWith(".cjs"));
      for (const name of ["relax", "integerize"]) expect(parts(assetOf(name))).toEqual(parts(join(installed, "dist")));
    });

    test("a user's own NodejsFunction solves", async () => {
      writeFileSync(join(folder, "bundled.js"), BUNDLED_APP);
      if (!existsSync(join(folder, "package-lock.json"))) writeFileSync(join(folder, "package-lock.json"), "{}");
      await script("own.cjs", OWN_FUNCTION);
      const asset = readdirSync(join(folder, "own.out")).find((name) => name.startsWith("asset.")) as string;
      expect(await inAsset(join(folder, "own.out", asset), "index.js", "handler().then(console.log)")).toBe(
        BUNDLED_OUTPUT,
      );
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
