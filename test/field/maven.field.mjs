// Maven 3.8, 3.9 and 4 on one build with modules, a profile, a wrapper, a BOM and a toolchain. The judge is the
// classpath that Maven's own compiler plugin is given.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { dependencies, paste } from "../support/builds.mjs";
import { dependency, pom } from "../support/maven.mjs";
import { JDKS } from "../support/tools.mjs";
import { BIN, ENV, ROOT, World } from "../support/world.mjs";
import { distribution, download, REPOSITORY } from "./software.mjs";

const newest = JDKS.toSorted((a, b) => b.feature - a.feature)[0];
const PARENT = "<parent><groupId>t</groupId><artifactId>root</artifactId><version>1</version></parent>";
const plugin = (name, version, rest = "") =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version>${rest}</plugin>`;
const PLUGINS = plugin("compiler", "3.13.0") + plugin("resources", "3.3.1");

describe.for(["3.8.9", "3.9.16", "4.0.0-rc-7"])("Maven %s", (version) => {
  const world = new World();
  const options = { timeout: 900_000, env: { ...process.env, ...ENV, MAVEN_USER_HOME: world.at("home") } };
  const coordinates = `org.apache.maven:apache-maven:${version}:bin`;

  beforeAll(() => {
    const toolchain = plugin(
      "toolchains",
      "3.2.0",
      `<executions><execution><goals><goal>toolchain</goal></goals></execution></executions><configuration><toolchains><jdk><version>${newest.feature}</version></jdk></toolchains></configuration>`,
    );
    const bom = dependency("com.fasterxml.jackson:jackson-bom:2.17.2", "<type>pom</type><scope>import</scope>");
    const profile = `<profiles><profile><id>text</id>${dependencies("org.apache.commons:commons-text:1.12.0")}</profile></profiles>`;
    world.files({
      "pom.xml": pom(
        "root",
        `<packaging>pom</packaging><modules><module>core</module><module>shop</module></modules><properties><maven.compiler.release>${newest.feature}</maven.compiler.release></properties><dependencyManagement>${dependencies(bom)}</dependencyManagement><build><plugins>${PLUGINS}${toolchain}</plugins></build>`,
      ),
      "core/pom.xml": pom(
        "core",
        PARENT + dependencies("com.fasterxml.jackson.core:jackson-databind", "org.slf4j:jcl-over-slf4j:2.0.16"),
      ),
      "shop/pom.xml": pom(
        "shop",
        PARENT +
          profile +
          dependencies(
            dependency("junit:junit:4.13.2", "<scope>test</scope>"),
            "t:core:1",
            "commons-beanutils:commons-beanutils:1.9.4",
            dependency("com.h2database:h2:2.2.224", "<scope>runtime</scope>"),
            dependency("jakarta.servlet:jakarta.servlet-api:6.1.0", "<scope>provided</scope>"),
          ),
      ),
      "core/src/main/java/c/Core.java": "package c; public class Core {}",
      "shop/src/main/java/s/Shop.java": "package s; public class Shop extends c.Core {}",
      "shop/src/test/java/s/ShopTest.java": "package s; class ShopTest extends Shop {}",
      "toolchains.xml": `<toolchains><toolchain><type>jdk</type><provides><version>${newest.feature}</version></provides><configuration><jdkHome>${newest.home}</jdkHome></configuration></toolchain></toolchains>`,
      ".mvn/maven.config": `-Dmaven.repo.local=${REPOSITORY}\n--toolchains=${world.at("toolchains.xml")}\n`,
    });
    const wrapper = download("org.apache.maven.wrapper:maven-wrapper-distribution:3.3.4:bin", "zip");
    world.must("jar", ["xf", wrapper]);
    // The wrapper unpacks this itself, and a Maven on the PATH would not do.
    world.write(".mvn/wrapper/maven-wrapper.properties", `distributionUrl=file://${download(coordinates, "zip")}\n`);
    fs.chmodSync(world.at("mvnw"), 0o755);
  }, 1_200_000);

  test.for(["", "-Ptext"])("compiles with the classpath that jwhich gives: %s", (profile) => {
    const extra = profile === "" ? [] : [profile];
    const log = world.must("./mvnw", ["-B", "-X", ...extra, "test-compile"], options);
    expect(log).toContain(`Apache Maven ${version}`);
    const lastOf = (name) => [...log.matchAll(new RegExp(`\\(f\\) ${name} = \\[(.*)\\]`, "g"))].at(-1)[1].split(", ");
    for (const [scope, real] of [
      ["compile", lastOf("compilePath")],
      ["test", lastOf("testPath")],
    ]) {
      const report = JSON.parse(
        world.run(
          ["--entries", "--json", "--project", "shop", "--scope", scope, ...extra.map((each) => `--build-arg=${each}`)],
          options,
        ).stdout,
      );
      expect(report.entries.map(({ location }) => location)).toEqual(real);
      expect(report.jdk.home).toBe(newest.home);
    }
  });

  test("the toolchain's classes are not too new", () => {
    expect(world.json("--linkage --project .", options)).toMatchObject({ status: 0, release: newest.feature });
  });

  test("the recipes for GitHub and GitLab fail on a conflict in one module, until the fix is pasted", () => {
    const lines = fs
      .readFileSync(`${ROOT}/docs/ci.md`, "utf8")
      .match(/```yaml\n[^`]*```/g)
      .slice(0, 2)
      .join("")
      .match(/jwhich --.*/g);
    world.link("bin/jwhich", BIN);
    const env = { ...options.env, PATH: `${world.at("bin")}:${ENV.PATH}`, GITHUB_STEP_SUMMARY: "summary.md" };
    expect(lines.map((line) => world.exec("bash", ["-c", line], { ...options, env }).status)).toEqual([1, 0, 0, 1]);
    const [{ physicalLocation }] = JSON.parse(world.read("jwhich.sarif")).runs[0].results[0].locations;
    expect(physicalLocation.artifactLocation.uri).toBe("shop/pom.xml");
    expect(world.read("shop/pom.xml").split("\n")[physicalLocation.region.startLine - 1]).toMatch(
      /commons-beanutils|>core</,
    );

    const [finding] = world.json("--dupes --project .", options).findings;
    expect(finding.details).toContain("shop → commons-beanutils 1.9.4 → commons-logging 1.2");
    paste(world, finding.fixes);
    expect(world.exec("bash", ["-c", lines[0]], { ...options, env }).status).toBe(0);
  });

  test.runIf(version.startsWith("4"))("subprojects without a list are all checked", () => {
    const model = (name, rest) =>
      pom(name, rest)
        .replace("4.0.0", "4.1.0")
        .replace("<project>", '<project xmlns="http://maven.apache.org/POM/4.1.0">');
    const found = new World().files({
      "pom.xml": model("root", "<packaging>pom</packaging>"),
      "one/pom.xml": model("one", PARENT + dependencies("org.slf4j:jcl-over-slf4j:2.0.16")),
      "two/pom.xml": model("two", PARENT + dependencies("t:one:1", "commons-logging:commons-logging:1.2")),
      ".mvn/maven.config": `-Dmaven.repo.local=${REPOSITORY}\n`,
    });
    const env = { ...options.env, PATH: `${path.join(distribution(coordinates), "bin")}:${ENV.PATH}` };
    expect(found.json("--dupes --project . --no-build", { ...options, env })).toMatchObject({
      status: 1,
      launch: expect.stringContaining("one and two"),
    });
    expect(found.json("--entries --project two --no-build", { ...options, env }).entries).toHaveLength(5);
  });
});
