// dist/lib/: what `import` and `require` get from the package, with its types.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative } from "node:path";
import { promisify } from "node:util";
import type { Plugin } from "esbuild";
import manifest from "../../package.json" with { type: "json" };
import { bundle, lazyBuiltins, SOLVER_FOLDER } from "./bundle.ts";
import { onlyDeclarations } from "./declarations.ts";

const ENTRIES = { index: "shared/index.ts", client: "shared/client/index.ts", cdk: "infra/index.ts" };
const TYPES = "dist/lib/types";

const BODY = "superbasic.cjs";

/**
 * Names every part of the solver in a `require`, so that a user's bundler takes them along. A library that is still in
 * its own file takes them from their folder, which has the code cache too.
 */
const carriedParts: Plugin = {
  name: "carried-parts",
  setup(build) {
    build.onLoad({ filter: /runtime[\\/]locate\.ts$/ }, () => {
      const getters = readdirSync(SOLVER_FOLDER)
        .filter((file) => file.endsWith(".cjs"))
        .map((file) => `get "${file}"() { return require("#part/${file.replace(".cjs", "")}"); }`);
      const contents = `
        import { existsSync } from "node:fs";
        const folder = typeof __filename === "string" && __filename.replace(/lib[\\\\/]${BODY}$/, "solver");
        export const locateParts = () => folder && existsSync(folder + "/core.cjs") ? folder : { ${getters.join(", ")} };`;
      return { contents };
    });
  },
};

/** In a user's ESM bundle there is no `require`. Node has had the other way since 20.16. */
const builtin = (name: string) => `process.getBuiltinModule?.("${name}") ?? require("${name}")`;

const builtinsWithoutRequire: Plugin = {
  name: "builtins-without-require",
  setup(build) {
    build.onResolve({ filter: /^(node:)?[\w/]+$/ }, ({ path, namespace }) => {
      if (!isBuiltin(path) || namespace === "builtin") return undefined;
      return { path: path.replace(/^(node:)?/, "node:"), namespace: "builtin", sideEffects: false };
    });
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = ${builtin(path)};`,
    }));
  },
};

/**
 * The compiler declares every source file, though the entries' types refer to few of them. Those that they use of
 * Valibot's are copied in, since its whole package would add 2 MB to an install.
 */
function trimTypes(): void {
  const ofValibot = new Set<string>();
  const used = new Set(Object.values(ENTRIES).map((entry) => join(TYPES, entry.replace(/\.ts$/, ".d.ts"))));
  for (const file of used) {
    const copy = relative(dirname(file), `${TYPES}/valibot.js`).replaceAll("\\", "/");
    const text = readFileSync(file, "utf8").replaceAll('"valibot"', `"${copy}"`);
    writeFileSync(file, text);
    for (const [, name] of text.matchAll(/(?:\bv|valibot\.js"\))\.(\w+)/g)) ofValibot.add(name);
    for (const [, stem] of text.matchAll(/["'](\.\.?\/[^"']+)\.[jt]s["']/g)) {
      if (!stem.endsWith("/valibot")) used.add(join(dirname(file), `${stem}.d.ts`));
    }
  }
  for (const name of readdirSync(TYPES, { recursive: true, encoding: "utf8" })) {
    if (name.endsWith(".d.ts") && !used.has(join(TYPES, name))) rmSync(join(TYPES, name));
  }
  const valibot = readFileSync("node_modules/valibot/dist/index.d.cts", "utf8");
  writeFileSync(`${TYPES}/valibot.d.ts`, onlyDeclarations(valibot, ofValibot));
}

async function emitTypes(): Promise<void> {
  mkdirSync(TYPES, { recursive: true });
  // The declarations describe CommonJS bundles, which both kinds of module can import.
  writeFileSync(`${TYPES}/package.json`, JSON.stringify({ type: "commonjs" }));
  await promisify(execFile)(process.execPath, [
    "node_modules/typescript/bin/tsc",
    "-p",
    "scripts/build/tsconfig.lib.json",
  ]);
  trimTypes();
}

/** For an `import`, Node searches a CommonJS file's whole text for its exports. So the entry is a file that only names them. */
function splitEntry(entry: string): void {
  const names = /0&&\(module\.exports=\{([^}]+)\}\)/.exec(readFileSync(entry, "utf8"))?.[1];
  if (!names) throw new Error(`The exports of ${entry} were not found.`);
  renameSync(entry, `dist/lib/${BODY}`);
  writeFileSync(entry, `const { ${names} } = require("./${BODY}");\nmodule.exports = { ${names} };\n`);
}

/**
 * The AWS SDK is bundled like the rest: its packages take each other by open ranges, so as a dependency it would bring
 * in releases that no longer run on Node 20, however we bounded it.
 */
export async function build(): Promise<void> {
  const bundles = Object.entries(ENTRIES).map(([name, entry]) =>
    bundle({
      entryPoints: [entry],
      outfile: `dist/lib/${name}.cjs`,
      external: Object.keys(manifest.peerDependencies),
      minify: false,
      minifySyntax: true,
      minifyWhitespace: true,
      // Names are kept for stack traces, except in the client, where nearly all are the SDK's.
      minifyIdentifiers: name === "client",
      plugins: [carriedParts, ...(name === "index" ? [lazyBuiltins(builtin)] : []), builtinsWithoutRequire],
    }),
  );
  await Promise.all([...bundles, emitTypes()]);
  splitEntry("dist/lib/index.cjs");
}
