import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App, Validations } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { AwsSolutionsChecks } from "cdk-nag";
import { afterAll } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "superbasic-infra-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** What `cdk init` gives a new app. */
export const RECOMMENDED_FLAGS = JSON.parse(
  readFileSync("node_modules/aws-cdk-lib/recommended-feature-flags.json", "utf8"),
);

export function newApp(props = {}, flags = {}) {
  const context = {
    ...flags,
    "aws:cdk:disable-asset-staging": true,
    "@aws-cdk/core:failSynthOnValidationErrors": false,
  };
  return new App({
    outdir: mkdtempSync(join(folder, "app-")),
    context,
    builtinCloudFormationValidation: false,
    ...props,
  });
}

/** Synthesizes under cdk-nag. Gives what it, and CDK's own validation if that is on, find under the path. */
export function findings(app, path) {
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  const { pluginReports } = JSON.parse(readFileSync(join(app.synth().directory, "validation-report.json"), "utf8"));
  return pluginReports
    .flatMap((report) => report.violations)
    .flatMap(({ ruleName, violatingConstructs }) =>
      violatingConstructs.map((found) => `${found.constructPath} ${ruleName}`),
    )
    .filter((finding) => finding.startsWith(path));
}

export const propertiesOf = (template, type) =>
  Object.values(template.findResources(type)).map((found) => found.Properties);

export const templateOf = (app, name) => Template.fromJSON(app.synth().getStackArtifact(name).template);
