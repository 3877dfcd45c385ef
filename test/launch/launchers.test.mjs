// Archives that look like one kind of application and run as another.
import { expect, test } from "vitest";
import { contents, orderOf, rulesOf, World } from "../support/world.mjs";
import { zip } from "../support/zip.mjs";

const nested = (name) => [name, zip(contents(["p/A.class"], name))];
const BOOT = "Main-Class: org.springframework.boot.loader.launch";

test("a runnable jar that also holds WEB-INF is a plain jar", () => {
  const world = new World().jar("app.jar", ["p/A.class", "WEB-INF/web.xml"], { manifest: "Main-Class: p.A\n" });
  expect(orderOf(world.json("p.A --jar app.jar"))).toEqual(["app.jar"]);
});

test("the jars in BOOT-INF are checked under a launcher of the application's own", () => {
  const world = new World().jar("app.jar", ["app/Own.class"], {
    manifest: "Main-Class: app.Own\n",
    more: ["a", "b"].map((name) => nested(`BOOT-INF/lib/${name}.jar`)),
  });
  const report = world.json("--dupes app.jar");
  expect(rulesOf(report)).toEqual(["error different-classes", "warning unmodelled"]);
  expect(report.findings[0].traits).toContain("order-dependent");
});

test("a Spring Boot WAR that Tomcat has deployed ignores its index", () => {
  const world = new World();
  for (const folder of ["webapps/shop", "unpacked"]) {
    world.jars(`${folder}/WEB-INF/lib/a.jar`, `${folder}/WEB-INF/lib/b.jar`, `${folder}/WEB-INF/lib-provided/c.jar`);
    world.files(
      { "META-INF/MANIFEST.MF": `${BOOT}.WarLauncher\n`, "WEB-INF/classpath.idx": '- "WEB-INF/lib/b.jar"\n' },
      `${folder}/`,
    );
  }
  expect(world.json("p.A webapps/shop").lookups[0]).toMatchObject({
    copies: { length: 2 },
    traits: ["order-dependent"],
  });
  expect(world.json("p.A unpacked").lookups[0]).toMatchObject({ copies: { length: 3 }, traits: [] });
});

test("a class loader that PropertiesLauncher is told to use is not followed", () => {
  const world = new World().jar("app.jar", undefined, {
    manifest: `${BOOT}.PropertiesLauncher\nLoader-ClassLoader: p.A\n`,
  });
  expect(world.json("p.A --jar app.jar").findings).toMatchObject([
    { message: "loader.classLoader is set, and is not followed" },
  ]);
});

test("a Quarkus fast-jar has its libraries, and what it has transformed is no conflict", () => {
  const world = new World()
    .jar("q/quarkus-run.jar", [], {
      manifest: "Main-Class: io.quarkus.bootstrap.runner.QuarkusEntryPoint\nClass-Path: lib/boot/boot.jar\n",
    })
    .jar("q/lib/boot/boot.jar", ["boot/A.class"])
    .jar("q/app/app.jar", ["app/A.class"])
    .jars("q/quarkus/transformed-bytecode.jar", "q/lib/main/lib.jar");
  const report = world.json("--dupes q");
  expect(orderOf(report)).toEqual(
    ["quarkus-run.jar", "lib/boot/boot.jar", "quarkus/transformed-bytecode.jar", "app/app.jar", "lib/main/lib.jar"].map(
      (jar) => `q/${jar}`,
    ),
  );
  expect(rulesOf(report)).toEqual([]);
  expect(rulesOf(world.jar("q/lib/main/other.jar").json("--dupes q"))).toEqual(["error different-classes"]);
});
