import { readFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

/** The folders of the packages whose code went into a bundle, for the licence notices. */
export const bundledPackages = new Set<string>();

const PACKAGE_FOLDER = /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//;

/** CommonJS has no `import.meta`. The getter keeps the cost of making the URL off the start-up path. */
const IMPORT_META = `"use strict";var __importMeta={get url(){return require("node:url").pathToFileURL(__filename).href}};`;

/** A bundle takes only those files behind the solver's door that it uses, since loading the rest would slow its start. */
const narrowDoor: Plugin = {
  name: "narrow-door",
  setup(build) {
    build.onResolve({ filter: /^\.\/(core|runtime)\// }, ({ importer, path, resolveDir }) =>
      /solver[\\/]index\.ts$/.test(importer) ? { path: join(resolveDir, path), sideEffects: false } : undefined,
    );
  },
};

/** seek-bzip calls `new Buffer`, of which Node warns wherever the code is not under node_modules. */
const withoutNewBuffer: Plugin = {
  name: "without-new-buffer",
  setup(build) {
    build.onLoad({ filter: /seek-bzip[\\/]lib[\\/]/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("new Buffer(", "Buffer.alloc("),
    }));
  },
};

/** Each takes milliseconds to load, and a short solve may need none of them. */
const SLOW_BUILTINS = /^node:(worker_threads|zlib|crypto)$/;

/** Loads such a module only when one of its exports is read. `load` gives the code that loads it. */
export function lazyBuiltins(load = (name: string) => `require("${name}")`): Plugin {
  return {
    name: "lazy-builtins",
    setup(build) {
      build.onResolve({ filter: SLOW_BUILTINS }, ({ path, namespace }) =>
        namespace === "lazy" ? { external: true } : { path, namespace: "lazy", sideEffects: false },
      );
      build.onLoad({ filter: /./, namespace: "lazy" }, async ({ path }) => {
        const getters = Object.keys((await import(path)).default).map(
          (key) => `get ${key}() { return load().${key}; }`,
        );
        return { contents: `const load = () => ${load(path)}; module.exports = { ${getters.join(", ")} };` };
      });
    },
  };
}

export const SOLVER_FOLDER = "dist/solver";

/** Each binary is shipped once, as a part of the solver, and is loaded when it is first used. */
function sharedParts(folder: string): Plugin {
  const pathOf = (name: string) => posix.relative(folder, `${SOLVER_FOLDER}/${name}.cjs`).replace(/^(?!\.)/, "./");
  return {
    name: "shared-parts",
    setup(build) {
      build.onResolve({ filter: /^#part\// }, ({ path }) => ({ path: pathOf(basename(path)), external: true }));
      build.onResolve({ filter: /^#wasm\// }, ({ path }) => ({
        path: basename(path),
        namespace: "binary",
        sideEffects: false,
      }));
      build.onLoad({ filter: /./, namespace: "binary" }, ({ path }) => ({
        contents: `module.exports = { get BINARY() { return require("#part/${path}"); } };`,
      }));
    },
  };
}

/** Bundles for Node: as minified CommonJS, which starts fastest, unless `options` say otherwise. */
export async function bundle(options: BuildOptions): Promise<void> {
  const commonJs = (options.format ?? "cjs") === "cjs";
  const folder = options.outdir ?? dirname(options.outfile ?? "");
  const { metafile } = await build({
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    mainFields: ["module", "main"],
    minify: true,
    legalComments: "none",
    logLevel: "warning",
    ...options,
    // A script from the code cache has no `import()`, and `require` spares the start of the module loader.
    supported: { "dynamic-import": !commonJs, ...options.supported },
    define: { ...(commonJs && { "import.meta.url": "__importMeta.url" }), ...options.define },
    banner: { js: `${commonJs ? IMPORT_META : ""}${options.banner?.js ?? ""}` },
    plugins: [narrowDoor, withoutNewBuffer, ...(commonJs ? [sharedParts(folder)] : []), ...(options.plugins ?? [])],
    metafile: true,
  });
  for (const output of Object.values(metafile.outputs)) {
    for (const [input, { bytesInOutput }] of Object.entries(output.inputs)) {
      const home = PACKAGE_FOLDER.exec(input)?.[1];
      if (home && bytesInOutput > 0) bundledPackages.add(home);
    }
  }
}
