import { describe, expect, test } from "vitest";
import { expectAgreement, probeFolder } from "../support/referee.mjs";
import { describeWith, JAVA_HOME, JDKS } from "../support/tools.mjs";
import { orderOf, rulesOf, USUAL, World } from "../support/world.mjs";

const populated = () =>
  new World()
    .folder(".")
    .jars("a.jar", "b.jar", "c.jar", "s p.jar", "@v", "a#b", "a.jarb.jar", "lib/x.jar", "lib/y.jar", "real/a.jar");

describeWith(["javac"], "a pasted command line means what it means to java", () => {
  test.each([
    ["the last classpath wins", "-cp a.jar --class-path=b.jar -classpath c.jar"],
    ["the property ranks with -cp", "-cp a.jar -Djava.class.path=b.jar"],
    ["the property expands no wildcard", "-Djava.class.path=lib/*:a.jar"],
    ["another option's value is not the main class", "--add-opens java.base/java.lang=ALL-UNNAMED -cp a.jar"],
    ["JDK_JAVA_OPTIONS beats CLASSPATH", "-Dx=1", { JDK_JAVA_OPTIONS: "-cp 's p.jar':lib/*", CLASSPATH: "b.jar" }],
    ["-cp beats JDK_JAVA_OPTIONS", "-cp b.jar", { JDK_JAVA_OPTIONS: "-cp a.jar" }],
    ["JAVA_TOOL_OPTIONS sets no classpath", "-Dx=1", { JAVA_TOOL_OPTIONS: "-Djava.class.path=a.jar" }],
    ["_JAVA_OPTIONS beats everything", "-cp b.jar", { _JAVA_OPTIONS: "-Djava.class.path=a.jar" }],
    [
      "the boot append path adds up, and comes first",
      "-Xbootclasspath/a:b.jar::lib/* -cp a.jar",
      { JAVA_TOOL_OPTIONS: "-Xbootclasspath/a:c.jar" },
    ],
    ["user.dir moves relative elements", "-Duser.dir=ROOT/real -cp a.jar"],
    ["@@ is an @", "-cp @@v"],
  ])("%s", (_, line, env) => {
    const world = populated();
    expectAgreement(world, JAVA_HOME, { words: line.replace("ROOT", world.root).split(" "), env });
  });

  test.each([
    ["wildcards and CRLF", "# start\r\n-cp\r\nlib/*:a.jar\r\n"],
    ["quotes anywhere", `-cp "s p".jar:'b'.jar`],
    ["continuation", '-cp "a.jar:\\\n   b.jar"'],
    ["a line end closes a quote", '-cp "a.jar\n-Dx=y'],
    ["a comment discards the text before it", "-cp a.jar#x\nb.jar"],
    ["a comment glues a quoted piece to the next word", '-cp "a.jar"#x\nb.jar'],
    ["a quoted #", '-cp "a#b"'],
    ["no nesting", "-cp @v"],
    ["an empty value", '-cp ""\n'],
  ])("argument file: %s", (_, text) => {
    expectAgreement(populated().write("args", text), JAVA_HOME, { words: ["@args"] });
  });

  test("a VM options file acts at its place", () => {
    expectAgreement(populated().write("vm", "-Djava.class.path=a.jar"), JAVA_HOME, {
      words: ["-cp", "b.jar", "-XX:VMOptionsFile=vm"],
    });
  });

  test("agents go last with their Class-Path, and their Boot-Class-Path goes first", () => {
    const world = populated().compile("agent", {
      Agent: "public class Agent { public static void premain(String s) {} }",
    });
    world.pack("g.jar", "agent", {
      manifest: "Premain-Class: Agent\nClass-Path: b.jar\nBoot-Class-Path: s%20p.jar gone.jar\n",
      more: [["app.properties", "g"]],
    });
    expectAgreement(world, JAVA_HOME, { words: ["-javaagent:g.jar=x=y", "-cp", "a.jar"] });
  });

  test("-jar overrides -cp and follows its manifest", () => {
    const world = populated().jar("app.jar", USUAL, { manifest: "Main-Class: Referee\nClass-Path: b.jar\n" });
    const output = world.must("java", [
      `-Xbootclasspath/a:${probeFolder()}`,
      "-cp",
      "a.jar",
      "-jar",
      "app.jar",
      "app.properties",
    ]);
    const real = [...output.matchAll(/(\w+\.jar)!/g)].map(([, name]) => name);
    expect(real).toEqual(["app.jar", "b.jar"]);
    expect(orderOf(world.json("--entries -- java -cp a.jar -jar app.jar -cp c.jar"))).toEqual(real);
    expect(orderOf(world.json("--entries --jar app.jar"))).toEqual(real);
  });

  describe.each(JDKS)("on JDK $feature", ({ home }) => {
    const names = ["org/w3c/dom/New.class", "sun/jvm/hotspot/HSDB.class", "java/sql/New.class"];
    test.each(["--add-modules=jdk.hotspot.agent", "--limit-modules=java.base"])(
      "%s changes which packages the JDK owns",
      (flag) => {
        const report = expectAgreement(new World().jar("x.jar", names), home, { words: [flag, "-cp", "x.jar"], names });
        expect(report.jdk.home).toBe(home);
      },
    );
  });
});

describe("a pasted command line", () => {
  test("is not read past the main class", () => {
    expect(orderOf(populated().json("--entries -- java -cp a.jar Main @missing -cp b.jar"))).toEqual(["a.jar"]);
  });

  test("may start with variables", () => {
    expect(orderOf(populated().json("--entries -- CLASSPATH=b.jar java Main"))).toEqual(["b.jar"]);
  });

  test.each(["-Djava.system.class.loader=x.Y Main", "org.apache.catalina.startup.Bootstrap", "Main.java"])(
    "raises unmodelled for %s",
    (rest) => {
      expect(rulesOf(populated().json(`p.A -- java -cp a.jar ${rest}`))).toEqual(["warning unmodelled"]);
    },
  );

  test.each([
    ["ls -l", "starts with java"],
    ["java -cp=a.jar Main", "does not know -cp="],
    ["java -cp -Dx=y Main", "-cp has no value"],
    ["java @missing", "missing cannot be read"],
    ["java @marked", "byte-order mark"],
    ["java -javaagent:a.jar Main", "no Premain-Class"],
    ["java -cp lib/x.jar lib/y.jar Main", "quote it"],
    ["JDK_JAVA_OPTIONS=-jar java a.jar", "names what to run"],
  ])("is refused where java would not start: %s", (command, cause) => {
    expect(populated().write("marked", "\ufeff-cp a.jar").refusal(`--entries -- ${command}`)).toContain(cause);
  });
});
