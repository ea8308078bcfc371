#!/usr/bin/env node
// The command's entry point. It only picks a bundle, so that no command waits for another's code to load.
import { compileBundle, runScript } from "../shared/solver/index.ts";
import { bundleFor } from "./registry.ts";

const bundle = bundleFor(process.argv.slice(2));
const path = `${__dirname}/command-${bundle}.cjs`;
if (bundle === "solve") runScript(compileBundle(path), require, path);
else require(path);
