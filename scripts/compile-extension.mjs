// Compiles the Maven extension. Its class is committed, so that building jwhich needs neither a JDK nor Maven.
// Usage: node scripts/compile-extension.mjs MAVEN_HOME, with a Maven 3.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";

const FOLDER = "src/launch/build/extension";
const source = `${FOLDER}/JwhichReporter.java`;
const classPath = `${process.argv[2] ?? "/usr/share/maven"}/lib/*`;
execFileSync("javac", ["--release", "8", "-nowarn", "-proc:none", "-cp", classPath, "-d", FOLDER, source], {
  stdio: "inherit",
});
// A test holds the source to this, and so notices a class that is behind it.
writeFileSync(`${FOLDER}/source.sha256`, `${createHash("sha256").update(readFileSync(source)).digest("hex")}\n`);
