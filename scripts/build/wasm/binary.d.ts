/** A module of WebAssembly, for `Buffer.from(BINARY, "base64")`. The build writes it. */
export declare const BINARY: string;
