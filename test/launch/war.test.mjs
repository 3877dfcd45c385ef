import fs from "node:fs";
import { expect, test } from "vitest";
import { describeWith } from "../support/tools.mjs";
import { contents, rulesOf, World } from "../support/world.mjs";
import { zip } from "../support/zip.mjs";

const TOMCAT = "/usr/share/tomcat10";
const LISTENER = `public class Report implements jakarta.servlet.ServletContextListener {
  public void contextInitialized(jakarta.servlet.ServletContextEvent event) {
    try {
      for (java.net.URL url : java.util.Collections.list(Report.class.getClassLoader().getResources("app.properties"))) System.out.println("COPY " + url);
    } catch (java.io.IOException failure) { failure.printStackTrace(); }
    Runtime.getRuntime().halt(0);
  }
}`;

describeWith(["javac", `${TOMCAT}/bin/bootstrap.jar`], "a WAR is searched as Tomcat searches it", () => {
  test.each([
    ["deployed", "webapps/app"],
    ["packed", "webapps/app.war"],
  ])("%s", (_, application) => {
    const world = new World()
      .compile("war/WEB-INF/classes", { Report: LISTENER }, "-cp", `${TOMCAT}/lib/servlet-api.jar`)
      .remove("war/WEB-INF/classes-src");
    world
      .folder("war/WEB-INF/classes")
      .folder("war")
      .jars(
        ..."q a m B z c k".split(" ").map((name) => `war/WEB-INF/lib/${name}.jar`),
        "war/WEB-INF/lib/sub/s.jar",
        "war/WEB-INF/x.jar",
      );
    world.jar("war/WEB-INF/lib/refers.jar", [], { manifest: "Class-Path: ../x.jar\n" });
    world.write(
      "war/WEB-INF/web.xml",
      '<web-app metadata-complete="true"><listener><listener-class>Report</listener-class></listener></web-app>',
    );
    if (application.endsWith(".war")) world.pack(application, "war");
    else fs.cpSync(world.at("war"), world.at(application), { recursive: true });
    // No connector and no shutdown port: the server opens no socket.
    world.write(
      "conf/server.xml",
      '<Server port="-1"><Service name="s"><Engine name="e" defaultHost="h"><Host name="h" appBase="webapps" unpackWARs="false"/></Engine></Service></Server>',
    );
    world.write(
      "conf/catalina.properties",
      `common.loader="${TOMCAT}/lib/*.jar"\ntomcat.util.scan.StandardJarScanFilter.jarsToSkip=*.jar\n`,
    );
    const starter = [
      "-cp",
      `${TOMCAT}/bin/bootstrap.jar:${TOMCAT}/bin/tomcat-juli.jar`,
      `-Dcatalina.home=${TOMCAT}`,
      `-Dcatalina.base=${world.root}`,
    ];
    const output = world.must("java", [...starter, "org.apache.catalina.startup.Bootstrap", "start"]);
    const part = (text) => /WEB-INF\/(classes|lib\/\w+\.jar)/.exec(text)[1];
    const real = output
      .split("\n")
      .filter((line) => line.startsWith("COPY"))
      .map(part);
    expect(real).toHaveLength(8);
    expect(world.json(`app.properties --jar ${application}`).lookups[0].copies.map(({ entry }) => part(entry))).toEqual(
      real,
    );
  });
});

test("the order of a war's libraries is left to the server, and so are the packages that it supplies", () => {
  const library = (name, names) => [`WEB-INF/lib/${name}`, zip(contents(names, name))];
  const world = new World().jar("app.war", [], {
    more: [library("a.jar", ["p/A.class"]), library("b.jar", ["p/A.class", "jakarta/servlet/Filter.class"])],
  });
  const report = world.json("--dupes --jar app.war");
  expect(rulesOf(report)).toEqual(["error different-classes", "warning unmodelled"]);
  expect(report.findings[0].traits).toEqual(["order-dependent"]);
  expect(world.run("p.A --jar app.war").stdout).toContain("The server decides the order");
});
