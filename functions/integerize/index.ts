import { integerize } from "../../shared/jobs/integerize.ts";
import { warmSolver } from "../../shared/solver/index.ts";
import { queueHandler } from "../queue.ts";

warmSolver();

export const handler = queueHandler(integerize, { longRunning: true });
