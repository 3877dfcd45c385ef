// Builds dist/: the command, the library and its types.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { root } from "./install-tools.mjs";

const { build } = await import("esbuild");
process.chdir(fileURLToPath(root));
const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
/** Finding these in node_modules takes longer than running them, and most runs of the command need them. */
const BUNDLED = ["commander", "yauzl", "cli-table3"];

async function forBrowser(file) {
  const { outputFiles } = await build({ entryPoints: [file], bundle: true, minify: true, write: false });
  return JSON.stringify(outputFiles[0].text.trim());
}

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  // CommonJS starts sooner than a module does, and `import()` then runs a feature's code only when it is asked for.
  format: "cjs",
  supported: { "dynamic-import": false },
  define: {
    VERSION: JSON.stringify(version),
    PAGE_SCRIPT: await forBrowser("src/reporters/page/main.ts"),
    PAGE_STYLE: await forBrowser("src/reporters/page/page.css"),
  },
};
/** Leaves out what the bundled packages load for features that jwhich has no use for: subcommands, and table colours. */
const trimming = {
  name: "trimming",
  setup(plugin) {
    plugin.onResolve({ filter: /^(node:child_process|@colors\/colors\/safe)$/ }, ({ importer }) =>
      /node_modules.(commander|cli-table3)/.test(importer) ? { path: "none", namespace: "empty" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

/** esbuild's interop copies each property of a required module, which sets off all of Node's lazy getters. */
function withCheapInterop(code) {
  return code.replace(/__toESM\((require\("node:[^"]+"\))(?:, ?1)?\)/g, "((m) => ({ __proto__: m, default: m }))($1)");
}

rmSync("dist", { recursive: true, force: true });

await build({
  ...common,
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  packages: "external",
});

const { outputFiles, metafile } = await build({
  ...common,
  metafile: true,
  entryPoints: ["src/cli/main.ts"],
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  plugins: [trimming],
  // Names stay, so that a stack trace still means something.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  write: false,
});
writeFileSync("dist/cli.js", withCheapInterop(outputFiles[0].text));
const packages = new Set(Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []));
const licences = Array.from(packages, (folder) => {
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  return `${folder.replace(/.*\//, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("dist/BUNDLED-LICENSES.txt", licences.join("\n\n"));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: ["ignore", 2, 2] });
