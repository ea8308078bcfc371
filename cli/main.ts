#!/usr/bin/env node
// The command's entry point. It only picks a bundle, so that no command waits for another's code to load.
import { requireBundle } from "../shared/solver/index.ts";
import { bundleFor } from "./registry.ts";

requireBundle(`${__dirname}/command-${bundleFor(process.argv.slice(2))}.cjs`, require);
