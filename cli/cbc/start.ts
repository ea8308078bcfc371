import type { Model } from "../../shared/model/model.ts";
import { readSolution } from "../../shared/model/solution-file.ts";
import { FileError } from "../exit.ts";
import { readDiagnosed } from "../reading.ts";
import { logNote } from "./log.ts";

/**
 * The start as the solver is to have it. Pyomo lists only the integers that are not zero, so the other integers are
 * zero and the continuous variables are left to be found. As in CBC, a start that cannot be used stops nothing.
 */
export async function readStart(path: string, model: Model): Promise<Uint8Array | undefined> {
  try {
    const listed = await readDiagnosed(path, (bytes) => readSolution(bytes, model));
    const entries = model.columnNames.flatMap((name, j) => {
      const value = listed.values[j];
      if (!Number.isNaN(value)) return [[name, value]];
      return model.integer[j] || listed.absentMeansZero ? [[name, 0]] : [];
    });
    return entries.length > 0 ? Buffer.from(JSON.stringify({ values: Object.fromEntries(entries) })) : undefined;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    logNote(`The start ${path} is passed over. ${error.message}`);
    return undefined;
  }
}
