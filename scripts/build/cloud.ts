// The Lambda bundles, the OpenAPI description, and the template that the embedded stack is wired from.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { build as esbuild } from "esbuild";
import { FUNCTION_NAMES } from "../../infra/bundles.ts";
import { describeApi } from "../../shared/jobs/openapi.ts";
import { bundle } from "./bundle.ts";
import { bundleAsText } from "./text.ts";

const CACHE = "node_modules/.cache/superbasic";

/** The functions are mostly the same SDK, so they share a bundle, of which each runs only its own part. */
async function buildFunctions(): Promise<void> {
  const loaders = FUNCTION_NAMES.map((name) => `"${name}": () => require("./${name}/index.ts")`);
  await bundleAsText({
    stdin: { contents: `module.exports = { ${loaders.join(", ")} };`, resolveDir: "functions" },
    outfile: "dist/functions/service.cjs",
  });
  for (const name of FUNCTION_NAMES) {
    const contents = `import { createRequire } from "node:module";
      import { join } from "node:path";
      import { requireBundle } from "../shared/solver/index.ts";
      const path = join(__dirname, "..", "service.cjs");
      export const { handler } = requireBundle(path, createRequire(path))["${name}"]();`;
    await bundle({ stdin: { contents, resolveDir: "functions" }, outfile: `dist/functions/${name}/index.cjs` });
  }
}

export async function build(): Promise<void> {
  await buildFunctions();
  writeFileSync("dist/openapi.json", JSON.stringify(describeApi(), null, 2));
  await writeTemplate();
}

/**
 * CDK takes seconds to load, so the template is kept for as long as the code that makes it stays the same. Its asset
 * hashes may then be old, which only a deployment would mind, and that synthesizes afresh.
 */
async function writeTemplate(): Promise<void> {
  const settings = { bundle: true, packages: "external", format: "esm", write: false } as const;
  const [source] = (await esbuild({ entryPoints: ["infra/stack.ts"], ...settings })).outputFiles;
  const hash = createHash("sha1").update(source.contents).update(readFileSync("package-lock.json"));
  const cached = `${CACHE}/template-${hash.digest("hex")}.json`;
  if (!existsSync(cached)) {
    const { synthesizeTemplate } = await import("../../infra/stack.ts");
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${cached}.part`, JSON.stringify(synthesizeTemplate(), null, 1));
    renameSync(`${cached}.part`, cached);
  }
  copyFileSync(cached, "dist/template.json");
}
