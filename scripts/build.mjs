// Builds dist/: the command, the library and its types.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { root } from "./install-tools.mjs";

const { build } = await import("rolldown");
process.chdir(fileURLToPath(root));
const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
/** Finding these in node_modules takes longer than running them, and most runs of the command need them. */
const BUNDLED = ["commander", "yauzl", "cli-table3"];

const page = await build({
  input: "src/reporters/page/main.ts",
  output: { format: "iife", minify: true },
  write: false,
});
const define = {
  VERSION: JSON.stringify(version),
  PAGE_SCRIPT: JSON.stringify(page.output[0].code.trim()),
  PAGE_STYLE: JSON.stringify(readFileSync("src/reporters/page/page.css", "utf8")),
};
const common = { platform: "node", transform: { target: "node20", define } };
// CommonJS starts sooner than a module does.
const commonJs = { format: "cjs", charset: "ascii", strict: true, dynamicImportInCjs: false };

/** What the bundled packages load for features that jwhich has no use for, and what stands in for each. */
const TRIMMED = {
  "node:child_process": "",
  "./help.js": "",
  "./lib/help.js": "",
  "./suggestSimilar": "",
  "@colors/colors/safe": "",
  // The one table holds rule names and numbers, and so no wide characters.
  "string-width": "module.exports = (text) => text.length;",
};
const trimming = {
  name: "trimming",
  resolveId: (id, importer) =>
    /node_modules.(commander|cli-table3)/.test(importer) && id in TRIMMED ? `\0${id}.cjs` : null,
  load: (id) => (id.startsWith("\0") ? (TRIMMED[id.slice(1, -".cjs".length)] ?? null) : null),
};

/** The usual interop copies each property of a required module, which sets off all of Node's lazy getters. */
const cheapInterop = {
  name: "cheap-interop",
  transform: {
    filter: { id: /\.ts$/ },
    handler: (code) => code.replace(/^import (\w+) from ("node:\w+");$/gm, "const $1 = require($2);"),
  },
};

rmSync("dist", { recursive: true, force: true });

await build({
  ...common,
  input: "src/index.ts",
  external: Object.keys(dependencies),
  output: { ...commonJs, file: "dist/index.js", esModule: true, codeSplitting: false },
});

// Node parses every file that it loads, and finds each at some cost. So what a look-up prints as text is one file,
// and each `import()` beyond that has its own.
const { output } = await build({
  ...common,
  input: "src/cli/main.ts",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  plugins: [trimming, cheapInterop],
  preserveEntrySignatures: false,
  output: {
    ...commonJs,
    dir: "dist/cli",
    chunkFileNames: "[name].js",
    codeSplitting: {
      groups: [
        { name: "core", test: /src.(cli.main|questions.look-up|reporters.text.text)\.ts$/ },
        { name: "check", test: /src.questions.check\.ts$|cli-table3/ },
      ],
    },
    // The names of functions and classes stay, so that a stack trace still means something.
    minify: { mangle: { keepNames: true } },
  },
});
const packages = new Set(
  output.flatMap(({ moduleIds }) => moduleIds.flatMap((file) => /^.*node_modules.[^/\\]+/.exec(file) ?? [])),
);
const licences = Array.from(packages, (folder) => {
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  return `${folder.replace(/.*[/\\]/, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("dist/BUNDLED-LICENSES.txt", licences.join("\n\n"));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: ["ignore", 2, 2] });
