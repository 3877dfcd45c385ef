// Builds dist/cli/. Node parses every file that it loads, and finds each at some cost. So a look-up in text is one
// file, and each `import()` beyond that has its own. esbuild compiles; Rollup cuts the files, which esbuild cannot do
// for CommonJS, and CommonJS starts sooner than a module does.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build, transform } from "esbuild";
import { rollup } from "rollup";

/** Finding these in node_modules takes longer than running them, and most runs of the command need them. */
const BUNDLED = ["commander", "yauzl", "cli-table3"];
const MAIN = "src/cli/main.ts";
/** What the main file takes in, although it is asked for with `import()`. Rollup would drop an import with no use. */
const JOINED = ["../questions/look-up.js", "../reporters/text/text.js"]
  .map((id, at) => `import * as joined${at} from "${id}"; Object.seal(joined${at});\n`)
  .join("");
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
  setup(plugin) {
    plugin.onResolve({ filter: /./ }, ({ path: id }) =>
      id in TRIMMED ? { path: id, namespace: "trimmed" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "trimmed" }, ({ path: id }) => ({ contents: TRIMMED[id] }));
  },
};

export async function buildCommand(define) {
  const packageFolders = new Set();

  async function loadPackage(name) {
    const { outputFiles, metafile } = await build({
      stdin: { contents: `export default require("${name}");`, resolveDir: "." },
      bundle: true,
      platform: "node",
      format: "esm",
      plugins: [trimming],
      metafile: true,
      write: false,
    });
    for (const file of Object.keys(metafile.inputs)) packageFolders.add(/^.*node_modules\/[^/]+/.exec(file)?.[0]);
    return { code: outputFiles[0].text, syntheticNamedExports: true };
  }

  async function loadSource(file) {
    const { code } = await transform(readFileSync(file, "utf8"), { loader: "ts", target: "node20", define });
    return file === path.resolve(MAIN) ? JOINED + code : code;
  }

  const compiling = {
    name: "compiling",
    resolveId(id, importer) {
      if (importer === undefined) return path.resolve(id);
      if (id.startsWith(".")) return path.resolve(path.dirname(importer), id.replace(/\.js$/, ".ts"));
      return { id, external: !BUNDLED.includes(id) };
    },
    load: (id) => (BUNDLED.includes(id) ? loadPackage(id) : loadSource(id)),
    // The names at the top of a file stay, so that a stack trace still means something.
    renderChunk: async (code) => (await transform(code, { minify: true, target: "node20", lineLimit: 200 })).code,
  };
  const bundle = await rollup({ input: MAIN, plugins: [compiling], preserveEntrySignatures: false });
  await bundle.write({
    dir: "dist/cli",
    format: "cjs",
    chunkFileNames: "[name].js",
    dynamicImportInCjs: false,
    // With live bindings, Rollup fails on a module that inherits properties, as node:stream does.
    externalLiveBindings: false,
    generatedCode: { constBindings: true, arrowFunctions: true },
    hoistTransitiveImports: false,
  });

  const licences = [...packageFolders]
    .filter(Boolean)
    .sort()
    .map((folder) => {
      const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
      return `${path.basename(folder)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
    });
  writeFileSync("dist/BUNDLED-LICENSES.txt", licences.join("\n\n"));
}
