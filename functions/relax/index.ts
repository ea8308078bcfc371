import { relax } from "../../shared/jobs/relax.ts";
import { warmSolver } from "../../shared/solver/index.ts";
import { queueHandler } from "../queue.ts";

warmSolver();

export const handler = queueHandler(relax, { longRunning: true });
