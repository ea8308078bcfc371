import { copyFileSync, readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import { bundle } from "./bundle.ts";
import { bundleAsText } from "./text.ts";

/** The end of fauxqs's class of the characters that a message may hold. SQS also takes those above U+FFFF. */
const MESSAGE_CHARACTERS = String.raw`\uE000-\uFFFD]/;`;
const WITH_ASTRAL_CHARACTERS = String.raw`\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;`;

const mendedFauxqs: Plugin = {
  name: "mended-fauxqs",
  setup(build) {
    // Node 20 lacks it, and fauxqs uses it only to persist, which we do not ask for.
    build.onResolve({ filter: /^node:sqlite$/ }, ({ path }) => ({ path, namespace: "absent" }));
    build.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "export class DatabaseSync {}" }));
    // fauxqs's helper for SDK clients, which would bring the SDK's HTTP handler along.
    build.onResolve({ filter: /^\.\/localhost\.js$/ }, ({ path, resolveDir }) => ({
      path: `${resolveDir}/${path}`,
      sideEffects: false,
    }));
    build.onLoad({ filter: /fauxqs[\\/].*sqsTypes\.js$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!source.includes(MESSAGE_CHARACTERS)) throw new Error(`${path} has changed: see if it still needs mending.`);
      return { contents: source.replace(MESSAGE_CHARACTERS, WITH_ASTRAL_CHARACTERS) };
    });
  },
};

export async function build(): Promise<void> {
  await Promise.all([
    bundle({ entryPoints: ["cli/local/runtime.ts"], outfile: "dist/local/runtime.cjs" }),
    bundleAsText({
      entryPoints: ["cli/local/emulator/index.ts"],
      outfile: "dist/local/emulator.cjs",
      banner: { js: "/* Holds fauxqs, under the MIT licence: see fauxqs.LICENSE beside this file. */" },
      plugins: [mendedFauxqs],
    }),
  ]);
  copyFileSync("node_modules/fauxqs/LICENSE", "dist/local/fauxqs.LICENSE");
}
