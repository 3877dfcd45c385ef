// Makes one executable for this machine, out of the Node that runs this and the built command.
// Usage: npm run build:executable -- [FILE]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import load from "../bin/load.js";

/** Node looks at this mark in itself to learn whether it carries a program. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";
const [given] = process.argv.slice(2);
const target =
  given === undefined
    ? path.resolve("build", process.platform === "win32" ? "jwhich.exe" : "jwhich")
    : path.resolve(process.env.INIT_CWD ?? "", given);
const sign = (...words) => process.platform === "darwin" && execFileSync("codesign", words);

if (!fs.readFileSync(process.execPath).includes(FUSE)) {
  console.error(
    `${process.execPath} keeps Node in a shared library, so it cannot become one file. Use a build from nodejs.org.`,
  );
  process.exit(2);
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "jwhich-executable-"));
const unfinished = `${target}.${process.pid}`;
try {
  fs.writeFileSync(`${scratch}/jwhich.js`, `${fs.readFileSync(load.main, "latin1")}(require)`);
  const settings = { main: "jwhich.js", output: "blob", useCodeCache: true, disableExperimentalSEAWarning: true };
  fs.writeFileSync(`${scratch}/settings.json`, JSON.stringify(settings));
  execFileSync(process.execPath, ["--experimental-sea-config", "settings.json"], { cwd: scratch, stdio: "pipe" });

  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.copyFileSync(process.execPath, unfinished);
  fs.chmodSync(unfinished, 0o755);
  sign("--remove-signature", unfinished);
  // It complains of sections that it has no need of, so its words are shown only where it fails.
  const injection = [
    unfinished,
    "NODE_SEA_BLOB",
    `${scratch}/blob`,
    "--sentinel-fuse",
    FUSE,
    "--macho-segment-name",
    "NODE_SEA",
  ];
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("postject/dist/cli.js"), ...injection], {
    stdio: "pipe",
    encoding: "utf8",
  });
  sign("--sign", "-", unfinished);
  fs.renameSync(unfinished, target);
  console.log(`Wrote ${target}, ${Math.round(fs.statSync(target).size / 1e6)} MB.`);
} finally {
  for (const each of [scratch, unfinished]) fs.rmSync(each, { recursive: true, force: true });
}
