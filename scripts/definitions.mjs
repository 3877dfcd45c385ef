// The constants that the source declares and a build puts in.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const at = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

async function asText(file, platform = "browser") {
  const { outputFiles } = await build({ entryPoints: [at(file)], bundle: true, minify: true, platform, write: false });
  return JSON.stringify(outputFiles[0].text.trim());
}

export const version = JSON.parse(readFileSync(at("package.json"), "utf8")).version;

export const define = {
  VERSION: JSON.stringify(version),
  MAVEN_EXTENSION: JSON.stringify(readFileSync(at("src/launch/build/extension/JwhichReporter.class"), "base64")),
  INFLATER: await asText("src/containers/ahead/inflater.ts", "node"),
  SUMMARISER: await asText("src/summaries/worker.ts", "node"),
  PAGE_SCRIPT: await asText("src/reporters/page/main.ts"),
  PAGE_STYLE: await asText("src/reporters/page/page.css"),
};
