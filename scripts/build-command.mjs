// Builds dist/cli/: the command as one file, in which each `import()` runs its code only when it is reached.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build, transform } from "esbuild";
import { zip } from "../test/support/zip.mjs";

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
    plugin.onResolve({ filter: /./ }, ({ path: id, importer }) =>
      id in TRIMMED && importer.includes("node_modules") ? { path: id, namespace: "trimmed" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "trimmed" }, ({ path: id }) => ({ contents: TRIMMED[id] }));
  },
};

/** Otherwise each file that imports a module of Node copies it, and its getters load what nothing needs. */
const sharing = {
  name: "sharing",
  setup(plugin) {
    plugin.onResolve({ filter: /^node:/ }, ({ path: id, kind }) =>
      kind === "import-statement" ? { path: id, namespace: "shared" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "shared" }, async ({ path: id }) => {
      const names = Object.keys(await import(id)).filter((name) => name !== "default");
      const exports = names.map((name) => `export const ${name} = /* @__PURE__ */ (() => whole.${name})();`);
      return { contents: `const whole = require("${id}"); export default whole; ${exports.join("")}` };
    });
  },
};

/** In ASCII, it needs no decoding and half the memory. All else is escaped already, but for regular expressions. */
const inAscii = (code) =>
  code.replace(/[^\0-\x7f]/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A build for coverage has a source map. It is not minified, and has no cache, since cached bytecode counts nothing. */
export async function buildCommand(options, isForCoverage) {
  const { outputFiles, metafile } = await build({
    ...options,
    ...(isForCoverage && {
      sourcemap: "external",
      outfile: "dist/cli/main.js",
      banner: { js: "(function (require) {" },
      footer: { js: "})" },
    }),
    entryPoints: ["src/cli/main.ts"],
    // The other entry of jsonc-parser hides its requires from a bundler.
    mainFields: ["module", "main"],
    plugins: [trimming, sharing],
    metafile: true,
    write: false,
  });
  mkdirSync("dist/cli", { recursive: true });
  if (isForCoverage) {
    for (const { path: file, text } of outputFiles) writeFileSync(file, inAscii(text));
    return;
  }
  // As a second step, this leaves the names at the top of each file, so that a stack trace still means something.
  const { code } = await transform(outputFiles[0].text, { minify: true, target: "node20", lineLimit: 200 });
  writeFileSync("dist/cli/main.js", `(function (require) {${inAscii(code)}})`);

  // Each run adds the functions that it calls to the cache for its kind of question.
  const demo = "fixtures/demo/compiled";
  writeFileSync(
    "dist/warm.jar",
    zip({
      "META-INF/MANIFEST.MF": "Manifest-Version: 1.0\n",
      "com/acme/Greeter.class": readFileSync(`${demo}/new/com/acme/Greeter.class`),
    }),
  );
  const classpath = ["-cp", [`${demo}/old`, "dist/warm.jar", `${demo}/app`].join(path.delimiter)];
  for (const words of [
    ["com.acme.Greeter", ...classpath],
    ["--dupes", ...classpath],
    ["--linkage", "--dupes", ...classpath],
    ["--start", "--", "java", ...classpath, "com.acme.Main"],
    ["--explain", "-", "--", "java", ...classpath, "com.acme.Main"],
  ]) {
    const input =
      "java.lang.NoSuchMethodError: 'void com.acme.Greeter.greet()'\n\tat com.acme.Main.main(Main.java:1)\n";
    const command = ["scripts/warm-cache.js", "--no-config", ...words];
    spawnSync(process.execPath, command, { env: { PATH: process.env.PATH }, input });
  }
  rmSync("dist/warm.jar");

  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const licences = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
    return `${path.basename(folder)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
  });
  writeFileSync("dist/BUNDLED-LICENSES.txt", licences.join("\n\n"));
}
