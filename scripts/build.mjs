// Builds dist/: the command, its manual page, the library and its types.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { root } from "./install-tools.mjs";

const { build } = await import("esbuild");
const { buildCommand } = await import("./build-command.mjs");
const { define, version } = await import("./definitions.mjs");
process.chdir(fileURLToPath(root));

rmSync("dist", { recursive: true, force: true });
const options = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  supported: { "dynamic-import": false },
  define,
};
await build({ ...options, entryPoints: ["src/index.ts"], outfile: "dist/index.js", packages: "external" });
await buildCommand(options, process.argv.includes("--coverage"));
await build({ ...options, entryPoints: ["src/cli/manual.ts"], outfile: "dist/manual.js", packages: "external" });
writeFileSync("dist/jwhich.1", createRequire(import.meta.url)("../dist/manual.js").manualPage(version));
rmSync("dist/manual.js");
// Early releases of Node 20 cannot start bin/tsc, a module with no suffix.
execFileSync(process.execPath, ["node_modules/typescript/lib/tsc.js"], { stdio: ["ignore", 2, 2] });
