// Applications that Spring Boot's and Quarkus's own plugins have built, each with one class in several jars. The
// running application says which copy it loads.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { dependency, pom } from "../support/maven.mjs";
import { rulesOf, World } from "../support/world.mjs";
import { distribution, maven, REPOSITORY, write } from "./software.mjs";

/** In the order of the POM, which is not that of their names. */
const COPIES = ["middle", "zebra", "apple"];
const SAYS = 'System.out.println("loads " + dup.Dup.origin());';

const copyIn = (world, name) =>
  world
    .compile(
      name,
      { "dup.Dup": `public class Dup { public static String origin() { return "${name}"; } }` },
      "--release",
      "8",
    )
    .pack(`${name}.jar`, name);

beforeAll(() => {
  const world = new World();
  for (const name of COPIES) {
    write(`${REPOSITORY}/t/${name}/1/${name}-1.jar`, copyIn(world, name).bytes(`${name}.jar`));
    write(`${REPOSITORY}/t/${name}/1/${name}-1.pom`, pom(name));
  }
});

/** Gives the copy that both name. */
function expectAgreement(world, words, options) {
  const loaded = /loads (\w+)/.exec(world.must("java", ["-XX:TieredStopAtLevel=1", ...words], options))[1];
  const { lookups } = world.json(["dup.Dup", "--", "java", ...words], options);
  expect(lookups[0].copies[0]).toMatchObject({
    status: "winner",
    entry: expect.stringMatching(`${loaded}(-1)?\\.jar$`),
  });
  expect(lookups[0].copies.length).toBeGreaterThanOrEqual(COPIES.length);
  return loaded;
}

function expectVerdicts(world, jar) {
  expect(rulesOf(world.json(["--dupes", jar])).filter((rule) => rule.startsWith("error"))).toEqual([
    "error different-classes",
  ]);
  expect(world.json([jar])).toMatchObject({ status: 0 });
}

describe.for(["2.7.18", "3.3.2", "3.5.16", "4.1.3"])("Spring Boot %s", (version) => {
  const launcher = (name) =>
    `org.springframework.boot.loader.${version.startsWith("2") ? "" : "launch."}${name}Launcher`;
  const world = new World();
  const unpack = (archive, folder) =>
    world.write(`${folder}/.keep`, "").must("jar", ["xf", world.at(archive)], { cwd: folder });

  beforeAll(() => {
    const boot = `<groupId>org.springframework.boot</groupId><artifactId>spring-boot-starter-parent</artifactId><version>${version}</version>`;
    const repackage = (id, settings) =>
      `<execution><id>${id}</id><goals><goal>repackage</goal></goals><configuration><classifier>${id}</classifier>${settings}</configuration></execution>`;
    const plugin = `<plugin><groupId>org.springframework.boot</groupId><artifactId>spring-boot-maven-plugin</artifactId><executions>${repackage("repackage", "")}${repackage("properties", "<layout>ZIP</layout>")}</executions></plugin>`;
    const needs = [
      ...COPIES.map((name) => dependency(`t:${name}:1`)),
      dependency("org.springframework.boot:spring-boot-starter"),
    ];
    const source = `package app; @org.springframework.boot.autoconfigure.SpringBootApplication public class Main {
      public static void main(String[] a) { org.springframework.boot.SpringApplication.run(Main.class, a); ${SAYS} } }`;
    for (const packaging of ["jar", "war"]) {
      const rest = `<parent>${boot}<relativePath/></parent><packaging>${packaging}</packaging><dependencies>${needs.join("")}</dependencies><build><plugins>${plugin}</plugins></build>`;
      world.write(`${packaging}/pom.xml`, pom("app", rest)).write(`${packaging}/src/main/java/app/Main.java`, source);
      world.write(`${packaging}/src/main/webapp/WEB-INF/web.xml`, "<web-app/>");
      maven(world.at(packaging), "package", "-DskipTests");
      world.write(`app.${packaging}`, world.bytes(`${packaging}/target/app-1-repackage.${packaging}`));
    }
    world.write("properties.jar", world.bytes("jar/target/app-1-properties.jar"));
    copyIn(world, "outside").write("extra/outside.jar", world.bytes("outside.jar"));
  }, 1_200_000);

  test("packed", () => {
    expectAgreement(world, ["-jar", "app.jar"]);
    expectVerdicts(world, "app.jar");
  });

  test("unpacked, with its index and without", () => {
    unpack("app.jar", "unpacked");
    expect(expectAgreement(world, ["-cp", "unpacked", launcher("Jar")])).toBe("middle");
    world.remove("unpacked/BOOT-INF/classpath.idx");
    expect(expectAgreement(world, ["-cp", "unpacked", launcher("Jar")])).toBe("apple");
  });

  test("extracted", () => {
    if (version.startsWith("2")) {
      world.must("java", ["-Djarmode=layertools", "-jar", "app.jar", "extract", "--destination", "layers"]);
      for (const layer of fs.readdirSync(world.at("layers")))
        fs.cpSync(world.at(`layers/${layer}`), world.at("extracted"), { recursive: true });
      expectAgreement(world, ["-cp", "extracted", launcher("Jar")]);
    } else {
      world.must("java", ["-Djarmode=tools", "-jar", "app.jar", "extract", "--destination", "extracted"]);
      expectAgreement(world, ["-jar", "extracted/app.jar"]);
    }
  });

  test("as a WAR, packed and unpacked", () => {
    expectAgreement(world, ["-jar", "app.war"]);
    unpack("app.war", "unpacked-war");
    expectAgreement(world, ["-cp", "unpacked-war", launcher("War")]);
  });

  test("under PropertiesLauncher", () => {
    expectAgreement(world, ["-jar", "properties.jar"]);
    expect(expectAgreement(world, ["-Dloader.path=extra", "-jar", "properties.jar"])).toBe("outside");
    expect(expectAgreement(world, ["-jar", "properties.jar"], { env: { LOADER_PATH: "extra/outside.jar" } })).toBe(
      "outside",
    );
    unpack("properties.jar", "unpacked-properties");
    expectAgreement(world, ["-cp", "unpacked-properties", launcher("Properties")]);
  });

  test("under PropertiesLauncher, with its settings named in the manifest", () => {
    world
      .write("home/other.properties", `loader.path=${world.at("extra")}\n`)
      .write("headers.txt", "Loader-Home: home\nLoader-Config-Name: other\n");
    world.write("named.jar", world.bytes("properties.jar")).must("jar", ["u0fm", "named.jar", "headers.txt"]);
    expectAgreement(world, ["-jar", "named.jar"]);
  });
});

test("a Quarkus fast-jar", () => {
  const world = new World();
  const version = "3.33.2";
  const bom = dependency(`io.quarkus:quarkus-bom:${version}`, "<type>pom</type><scope>import</scope>");
  const needs = [...COPIES.map((name) => dependency(`t:${name}:1`)), dependency("io.quarkus:quarkus-arc")];
  const plugin = `<plugin><groupId>io.quarkus</groupId><artifactId>quarkus-maven-plugin</artifactId><version>${version}</version><executions><execution><goals><goal>build</goal></goals></execution></executions></plugin>`;
  const release =
    "<properties><maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target></properties>";
  world
    .write(
      "pom.xml",
      pom(
        "app",
        `${release}<dependencyManagement><dependencies>${bom}</dependencies></dependencyManagement><dependencies>${needs.join("")}</dependencies><build><plugins>${plugin}</plugins></build>`,
      ),
    )
    .write(
      "src/main/java/app/Main.java",
      `package app; @io.quarkus.runtime.annotations.QuarkusMain public class Main implements io.quarkus.runtime.QuarkusApplication {
      public int run(String... a) { ${SAYS} return 0; } }`,
    );
  const mvn = path.join(distribution("org.apache.maven:apache-maven:3.9.16:bin"), "bin/mvn");
  world.must(
    mvn,
    ["-B", "-q", `-Dmaven.repo.local=${REPOSITORY}`, "package", "-DskipTests", "-Dquarkus.analytics.disabled"],
    { timeout: 1_200_000, env: process.env },
  );
  const jar = "target/quarkus-app/quarkus-run.jar";
  expectAgreement(world, ["-jar", jar]);
  expectVerdicts(world, jar);

  for (const name of COPIES) world.remove(`target/quarkus-app/lib/main/t.${name}-1.jar`);
  expect(world.exec("java", ["-jar", jar]).status).not.toBe(0);
  expect(world.json([jar])).toMatchObject({ status: 1 });
});
