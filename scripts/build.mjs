// Builds dist/: the command, its manual page, the library and its types.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { root } from "./install-tools.mjs";

const { build } = await import("esbuild");
const { buildCommand } = await import("./build-command.mjs");
process.chdir(fileURLToPath(root));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

async function asText(file, platform = "browser") {
  const { outputFiles } = await build({ entryPoints: [file], bundle: true, minify: true, platform, write: false });
  return JSON.stringify(outputFiles[0].text.trim());
}

const define = {
  VERSION: JSON.stringify(version),
  MAVEN_EXTENSION: JSON.stringify(readFileSync("src/launch/build/extension/JwhichReporter.class", "base64")),
  INFLATER: await asText("src/containers/ahead/inflater.ts", "node"),
  SUMMARISER: await asText("src/summaries/worker.ts", "node"),
  PAGE_SCRIPT: await asText("src/reporters/page/main.ts"),
  PAGE_STYLE: await asText("src/reporters/page/page.css"),
};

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
