// Modules that export a text, as shared/solver/runtime/code-cache.ts reads them.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import type { BuildOptions } from "esbuild";
import { STAMP_LENGTH, TEXT_OPENING } from "../../shared/solver/runtime/code-cache.ts";
import { bundle } from "./bundle.ts";

export function writeText(path: string, text: string): void {
  writeFileSync(path, `${TEXT_OPENING}${text}\``);
}

/** An escape sequence, which is kept; or what would end a raw string, or is not ASCII, which is far quicker to load. */
const AWKWARD = /\\[ -~]|`|\$(?=\{)|[\u0080-\uffff]/g;

/** This form means the same in a name, a string and a pattern. */
function escaped(found: string): string {
  return found.length > 1 ? found : `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Bundles code as the text of a function, which ends with its hash. By that, a code cache is known to be its own. */
export async function bundleAsText(options: BuildOptions & { outfile: string }): Promise<void> {
  await bundle({ ...options, supported: { "template-literal": false } });
  const code = readFileSync(options.outfile, "utf8").replace(AWKWARD, escaped);
  const stamp = createHash("sha256").update(code).digest("hex").slice(0, STAMP_LENGTH);
  writeText(options.outfile, `(function(require,module,exports,__filename,__dirname){${code}})//${stamp}`);
}
