// Ways to put the package into an empty project.
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ROOT } from "../support/command.ts";

export const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** Runs a program in a project, as from a fresh shell with the given Node first on the path. Gives its output. */
export async function run(folder: string, node: string, program: string, ...args: string[]): Promise<string> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST|NODE_ENV)/.test(name),
  );
  const others = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((path) => !path.includes(join("node_modules", ".bin")));
  const env = { ...Object.fromEntries(inherited), PATH: [dirname(node), ...others].join(delimiter) };
  try {
    return (await promisify(execFile)(program, args, { cwd: folder, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    const { message, stdout } = error as { message: string; stdout: string };
    throw new Error(`${message}\n${stdout}`);
  }
}

export function emptyProject(folder: string): string {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "consumer", private: true }));
  return folder;
}

/** The tarball of the build that is in dist/. */
export async function pack(folder: string): Promise<string> {
  await run(ROOT, process.execPath, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
  return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

/** What npm is to install: the tarball, or this repository's last commit. */
export async function specOf(source: "tarball" | "git", folder: string): Promise<string> {
  return source === "tarball" ? pack(folder) : `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`;
}

/** Installs a major version of Node from npm, and gives its program. */
export async function installNode(major: number, folder: string): Promise<string> {
  const name = `node-${process.platform}-${process.arch}`.replace("darwin-arm64", "bin-darwin-arm64");
  await run(emptyProject(folder), process.execPath, "npm", "install", `${name}@${major}`);
  return join(folder, "node_modules", name, "bin/node");
}

/** Lends a project some of this clone's packages, in place of a download. */
export function lend(folder: string, names: readonly string[]): void {
  for (const name of names) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link);
  }
}

export function linkExecutables(folder: string): void {
  const modules = join(folder, "node_modules");
  mkdirSync(join(modules, ".bin"), { recursive: true });
  for (const [name, path] of Object.entries<string>(manifest.bin)) {
    symlinkSync(join(modules, manifest.name, path), join(modules, ".bin", name));
  }
}

/** Does what `npm install` does with the tarball, with no registry. */
export async function unpack(folder: string): Promise<void> {
  const home = join(folder, "node_modules", manifest.name);
  mkdirSync(home, { recursive: true });
  await run(home, process.execPath, "tar", "-xzf", await pack(folder), "--strip-components=1");
  linkExecutables(folder);
}
