const FORMAT = "\\.(lp|mps|qps|glp|json)";
const PACKING = "\\.(gz|bz2|xz|zstd?|zip)";

/** How the name of a model's file ends. No reader goes by this: it is for picking files, and for naming results. */
export const MODEL_ENDING = new RegExp(`${FORMAT}(${PACKING})?$`, "i");
/** The same, or the ending of any packed file. */
export const KNOWN_ENDING = new RegExp(`(?<=.)(${FORMAT}(${PACKING})?|${PACKING})$`, "i");
