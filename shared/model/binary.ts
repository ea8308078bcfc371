/** A module of WebAssembly as the source imports it: in base64, or compiled already where its machine code was kept. */
export type Binary = string | WebAssembly.Module;

export function compile(binary: Binary): WebAssembly.Module {
  return typeof binary === "string" ? new WebAssembly.Module(Buffer.from(binary, "base64")) : binary;
}
