import { defineConfig } from "vitest/config";
import { compile } from "./scripts/build/wasm.ts";

/** The MPS scanner is left out: it works on bare addresses, which no compiler can check. */
const KERNEL = /^#wasm\/(kernel|tiny|local|presolve|cuts|domain|first-order|barrier|cholesky)$/;

export default defineConfig({
  plugins: [
    {
      // Tests that run from source get the kernels with bounds checks, compiled when first asked for.
      name: "checked-kernels",
      enforce: "pre",
      resolveId: (id) => (KERNEL.test(id) ? id.replace("#wasm/", "\0checked:") : undefined),
      load: (id) => (id.startsWith("\0checked:") ? compile(id.split(":")[1], true) : undefined),
    },
  ],
  test: {
    include: ["test/**/*.test.ts"],
    // The default on two cores is one worker, which would leave the other core idle for most of the suite.
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // No test may find real credentials or ask the instance metadata address for some.
    env: {
      AWS_ACCESS_KEY_ID: "test",
      AWS_SECRET_ACCESS_KEY: "test",
      AWS_REGION: "us-east-1",
      AWS_EC2_METADATA_DISABLED: "true",
      CDK_DISABLE_CLI_TELEMETRY: "true",
      CDK_NOTICES: "false",
    },
  },
});
