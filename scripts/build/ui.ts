// Builds dist/ui.js, the script that `superbasic ui` puts in its page.
import { bundle } from "./bundle.ts";

export function build(): Promise<void> {
  return bundle({
    entryPoints: ["cli/ui/browser/main.ts"],
    outfile: "dist/ui.js",
    platform: "browser",
    target: "es2023",
    format: "esm",
    // The files behind the solver's door that import these are dropped as unused, but are read first.
    external: ["node:*", "highs", "#wasm/*"],
  });
}
