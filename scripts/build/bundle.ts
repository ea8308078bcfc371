import { readFileSync } from "node:fs";
import { join } from "node:path";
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

/** Bundles for Node: as minified CommonJS, which starts fastest, unless `options` say otherwise. */
export async function bundle(options: BuildOptions): Promise<void> {
  const commonJs = (options.format ?? "cjs") === "cjs";
  const { metafile } = await build({
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    mainFields: ["module", "main"],
    minify: true,
    legalComments: "none",
    logLevel: "warning",
    // A script from the code cache has no `import()`, and `require` spares the start of the module loader.
    supported: { "dynamic-import": !commonJs },
    ...options,
    define: { ...(commonJs && { "import.meta.url": "__importMeta.url" }), ...options.define },
    banner: { js: `${commonJs ? IMPORT_META : ""}${options.banner?.js ?? ""}` },
    plugins: [narrowDoor, withoutNewBuffer, ...(options.plugins ?? [])],
    metafile: true,
  });
  for (const output of Object.values(metafile.outputs)) {
    for (const [input, { bytesInOutput }] of Object.entries(output.inputs)) {
      const folder = PACKAGE_FOLDER.exec(input)?.[1];
      if (folder && bytesInOutput > 0) bundledPackages.add(folder);
    }
  }
}
