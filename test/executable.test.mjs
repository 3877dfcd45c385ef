// The single executable, with no Node on the PATH.
import os from "node:os";
import { beforeAll, expect, test } from "vitest";
import { withLargeJars } from "./support/large.mjs";
import { describeWith, JAVA_HOME } from "./support/tools.mjs";
import { ROOT, World } from "./support/world.mjs";

describeWith(["javac"], "the single executable", () => {
  const world = new World();
  const env = { PATH: world.at("nothing"), JAVA_HOME };
  beforeAll(() => {
    world.must(process.execPath, [`${ROOT}/scripts/build-executable.mjs`, world.at("bin/jwhich")]);
    withLargeJars(world).jars("a.jar", "b.jar").files({
      "src/p/A.java": "package p; class A {}",
      "error.log": "java.lang.ClassNotFoundException: p.B\n",
      "jwhich.json": '{ "failOn": "error" /* needs the parser of comments */ }',
    });
  });

  test.each([
    "p.A a.jar b.jar",
    "p.B a.jar",
    "--entries a.jar",
    "--diff app.properties a.jar b.jar",
    "--dupes a.jar b.jar",
    ...["html", "sarif", "junit", "markdown", "github", "json"].map(
      (format) => `--dupes a.jar b.jar --format ${format}`,
    ),
    "--linkage large-1.jar",
    "--stale --source-path src a.jar",
    "--explain error.log a.jar",
    "--compare a.jar b.jar",
    "--deps src -cp out --format make",
    "-- java -p a.jar -m a/p.A",
    "--help",
    "--version",
  ])("answers %s as the installed command does", (words) => {
    const installed = world.run(words, { env });
    expect(installed.stdout).not.toBe("");
    expect(world.exec("bin/jwhich", words.split(" "), { env })).toEqual(installed);
  });

  test("records a snapshot, and starts its second thread", () => {
    world.must("bin/jwhich", ["--snapshot", "old.json", "large-2.jar"], { env });
    const { status, stderr } = world.exec("bin/jwhich", ["--compare", "old.json", "large-2.jar:large-1.jar"], {
      env: { ...env, NODE_DEBUG: "worker" },
    });
    expect([status, /created Worker/.test(stderr)]).toEqual([1, os.availableParallelism() > 1]);
  });
});
