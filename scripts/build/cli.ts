import { chmodSync } from "node:fs";
import type { Plugin } from "esbuild";
import { bundleOf, COMMANDS, SCENARIOS_BUNDLE } from "../../cli/registry.ts";
import { bundle, lazyBuiltins } from "./bundle.ts";
import { bundleAsText } from "./text.ts";

/** Commander loads `child_process`, and with it the network modules, for a feature that we do not use. */
const commanderWithoutChildProcess: Plugin = {
  name: "commander-without-child-process",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

/** The client is most of a megabyte, so `superbasic-cbc` loads the package's own when it needs one. */
const packagedClient: Plugin = {
  name: "packaged-client",
  setup(build) {
    build.onResolve({ filter: /shared\/client\/index\.ts$/ }, () => ({ path: "superbasic/client", external: true }));
  },
};

/** A command line that would reach this import is given to `SCENARIOS_BUNDLE`. */
const withoutScenarios: Plugin = {
  name: "without-scenarios",
  setup(build) {
    build.onResolve({ filter: /\/scenarios\/solve\.ts$/ }, ({ path }) => ({ path, external: true }));
  },
};

/** A bundle is a whole program: the frame, and the commands that the registry puts in it. */
function buildCommands(name: string): Promise<void> {
  const loaders = Object.keys(COMMANDS)
    .filter((command) => bundleOf(command) === name || (command === "solve" && name === SCENARIOS_BUNDLE))
    .map((command) => `${command}: () => import("./commands/${command}.ts")`);
  const contents = `import { launch } from "./frame.ts"; launch({ ${loaders.join(", ")} });`;
  return bundleAsText({
    stdin: { contents, resolveDir: "cli", loader: "ts" },
    outfile: `dist/command-${name}.cjs`,
    plugins: [commanderWithoutChildProcess, ...(name === "solve" ? [withoutScenarios, lazyBuiltins()] : [])],
  });
}

export async function build(): Promise<void> {
  const names = new Set(Object.keys(COMMANDS).map(bundleOf));
  await Promise.all([
    bundle({ entryPoints: ["cli/main.ts"], outfile: "dist/superbasic.cjs" }),
    bundle({
      entryPoints: ["cli/cbc/main.ts"],
      outfile: "dist/superbasic-cbc.cjs",
      plugins: [commanderWithoutChildProcess, packagedClient],
    }),
    ...[...names].map(buildCommands),
  ]);
  for (const executable of ["superbasic", "superbasic-cbc"]) chmodSync(`dist/${executable}.cjs`, 0o755);
}
