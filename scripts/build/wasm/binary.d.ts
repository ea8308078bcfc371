import type { Binary } from "../../../shared/model/binary.ts";

/** The build writes it. */
export declare const BINARY: Binary;
