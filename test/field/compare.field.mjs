// Real upgrades, with the JVM as the judge, and the example Makefile on a real library's sources.
import fs from "node:fs";
import { expect, test } from "vitest";
import { BIN, ROOT, World } from "../support/world.mjs";
import { download, resolve } from "./software.mjs";

const boot = (version) =>
  resolve(`web-${version}`, [`org.springframework.boot:spring-boot-starter-web:${version}`]).join(":");

test.each([
  ["3.3.2", "3.5.16"],
  ["2.7.18", "3.3.2"],
  ["3.5.16", "2.7.18"],
])("Spring Boot %s to %s is a change of versions, and breaks nothing", (from, to) => {
  const world = new World();
  const { status, changes } = world.json(["--compare", boot(from), boot(to)]);
  expect(status).toBe(0);
  expect(changes.map(({ message }) => message)).toContainEqual(expect.stringContaining(`spring-boot ${from} → ${to}:`));
  world.run(["--snapshot", "old.json", boot(from)]);
  const pairsIn = (all) => all.map(({ kind, before, after }) => [kind, before, after]);
  const later = world.json(["--compare", "old.json", boot(to)]);
  expect([later.status, pairsIn(later.changes)]).toEqual([0, pairsIn(changes)]);
});

test.each([
  ["com.google.guava:guava", "20.0", "21.0", 'com.google.common.base.Objects.toStringHelper("a")', "NoSuchMethodError"],
  [
    "com.google.guava:guava",
    "26.0-jre",
    "27.1-jre",
    "com.google.common.util.concurrent.SettableFuture.create()",
    "NoClassDefFoundError",
  ],
  ["org.yaml:snakeyaml", "1.30", "2.2", "new org.yaml.snakeyaml.constructor.SafeConstructor()", "NoSuchMethodError"],
  ["org.yaml:snakeyaml", "1.30", "2.2", 'new org.yaml.snakeyaml.Yaml().load("a: 1")', undefined],
])("%s %s to %s, for a caller of %s", (artifact, from, to, call, error) => {
  const [before, after] = [from, to].map((version) => `app.jar:${download(`${artifact}:${version}`)}`);
  const world = new World()
    .compile("out", { Main: `public class Main { public static void main(String[] a) { ${call}; } }` }, "-cp", before)
    .pack("app.jar", "out");
  world.must("java", ["-cp", before, "Main"]);
  expect(/\w+Error/.exec(world.exec("java", ["-cp", after, "Main"]).stderr)?.[0]).toBe(error);
  expect(world.json(["--compare", before, after]).status).toBe(error === undefined ? 0 : 1);
});

test("the example Makefile builds Commons Codec from its source jar, resources and all", () => {
  const world = new World()
    .write("Makefile", fs.readFileSync(`${ROOT}/examples/Makefile`))
    .write(
      "src/Main.java",
      'public class Main { public static void main(String[] a) { System.out.print(new org.apache.commons.codec.language.DaitchMokotoffSoundex().encode("Jackson")); } }',
    );
  world.must("jar", ["xf", download("commons-codec:commons-codec:1.17.1:sources")], { cwd: "src" });
  const make = (...words) =>
    world.must(
      "make",
      [`JWHICH=${process.execPath} ${BIN}`, "NAME=codec", "JAVACFLAGS=-nowarn -encoding UTF-8", ...words],
      { timeout: 600_000 },
    );
  make("-j2", "jar", "MAIN=Main");
  // The encoder reads its rules from a resource.
  expect(world.must("java", ["-jar", "build/codec.jar"])).toBe("154600");
  expect(make()).toContain("Nothing to be done");
  const { changes } = world.json(["--compare", download("commons-codec:commons-codec:1.17.1"), "build/codec.jar"]);
  const lost = changes[0].items.filter(({ state, name }) => state === "removed" && !/^META-INF|\$\d|-info/.test(name));
  expect(lost).toEqual([]);
});
