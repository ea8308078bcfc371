// The reference decoders of xz and Zstandard, as WebAssembly. Their packages wrap them in asynchronous JavaScript, and
// our readers are synchronous, so we take only the binaries. The source imports them as "#wasm/NAME", like our own.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { bundledPackages } from "./bundle.ts";

/** The packages' versions are pinned, since shared/model/input/ calls these binaries' exports. */
const DECODERS = [
  { name: "xz", folder: "node_modules/xz-decompress", file: "dist/package/xz-decompress.js" },
  { name: "zstd", folder: "node_modules/zstddec", file: "dist/zstddec-stream.mjs" },
];

/** A WebAssembly module in base64. */
const BINARY = /AGFzbQE[\w+/=]+/;

export function takeDecoders(): void {
  mkdirSync("dist/wasm", { recursive: true });
  for (const { name, folder, file } of DECODERS) {
    const binary = BINARY.exec(readFileSync(`${folder}/${file}`, "utf8"))?.[0];
    if (!binary) throw new Error(`There is no WebAssembly in ${folder}/${file}.`);
    writeFileSync(`dist/wasm/${name}.js`, `export const BINARY = "${binary}";\n`);
    bundledPackages.add(folder);
  }
}
