// Builds dist/: the command, the library and its types.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { root } from "./install-tools.mjs";

const { build } = await import("esbuild");
process.chdir(fileURLToPath(root));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

async function forBrowser(file) {
  const { outputFiles } = await build({ entryPoints: [file], bundle: true, minify: true, write: false });
  return JSON.stringify(outputFiles[0].text.trim());
}

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts" },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  // CommonJS starts sooner than a module does, and `import()` then becomes a lazy `require`.
  format: "cjs",
  supported: { "dynamic-import": false },
  packages: "external",
  define: {
    VERSION: JSON.stringify(version),
    PAGE_SCRIPT: await forBrowser("src/reporters/page/main.ts"),
    PAGE_STYLE: await forBrowser("src/reporters/page/page.css"),
  },
});
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: ["ignore", 2, 2] });
