// Real Tomcats and Jettys on the loopback address. A servlet says which copy of each class it gets.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ENV, rulesOf, World } from "../support/world.mjs";
import { distribution, download } from "./software.mjs";

const APIS = { javax: "javax.servlet:javax.servlet-api:4.0.1", jakarta: "jakarta.servlet:jakarta.servlet-api:6.1.0" };
const DRIVER = "com.h2database:h2:2.2.224";
const SERVERS = [
  { name: "Tomcat 9", from: "org.apache.tomcat:tomcat:9.0.100", api: "javax" },
  { name: "Tomcat 10", from: "org.apache.tomcat:tomcat:10.1.48", api: "jakarta" },
  {
    name: "Jetty 9",
    from: "org.eclipse.jetty:jetty-home:9.4.57.v20241219",
    api: "javax",
    modules: "http,deploy,annotations,ext",
  },
  {
    name: "Jetty 12",
    from: "org.eclipse.jetty:jetty-home:12.0.25",
    api: "jakarta",
    modules: "http,ee10-deploy,ee10-annotations,ext",
  },
];

/** Packs an application whose one servlet prints `text`, an expression over its request `in`. */
function deploy(world, name, api, text, { jars = [], files = {} } = {}) {
  const servlet = `import ${api}.servlet.http.*; public class Page extends HttpServlet {
    protected void doGet(HttpServletRequest in, HttpServletResponse out) throws java.io.IOException {
      java.io.PrintWriter page = out.getWriter();
      try { ${text} } catch (Exception failure) { failure.printStackTrace(page); }
    } }`;
  const mapping =
    "<servlet><servlet-name>p</servlet-name><servlet-class>app.Page</servlet-class></servlet><servlet-mapping><servlet-name>p</servlet-name><url-pattern>/*</url-pattern></servlet-mapping>";
  world
    .compile(name, { "app.Page": servlet }, "--release", "11", "-cp", [download(APIS[api]), download(DRIVER)].join(":"))
    .write(`${name}-war/WEB-INF/classes/app/Page.class`, world.bytes(`${name}/app/Page.class`))
    .write(
      `${name}-war/WEB-INF/web.xml`,
      `<web-app xmlns="http://xmlns.jcp.org/xml/ns/javaee" version="3.1">${mapping}</web-app>`,
    )
    .files(files, `${name}-war/`);
  for (const jar of jars) world.write(`${name}-war/WEB-INF/lib/${path.basename(jar)}`, world.bytes(jar));
  world.must("jar", ["cf", `base/webapps/${name}.war`, "-C", `${name}-war`, "."]);
}

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

describe.for(SERVERS)("$name", ({ name, from, api, modules }) => {
  const world = new World();
  const other = api === "javax" ? "jakarta" : "javax";
  const NAMES = [
    "both.A",
    "twice.A",
    "theirs.A",
    `${api}.servlet.Servlet`,
    `${api}.servlet.Own`,
    "org.eclipse.jetty.server.Server",
    "org.slf4j.Logger",
  ];
  let [home, port, child, log] = ["", 0, undefined, ""];
  const page = async (application) => (await fetch(`http://127.0.0.1:${port}/${application}/x`)).text();
  const options = () => ({ env: { CATALINA_HOME: home, JETTY_HOME: home } });
  const asked = (application) => ["--server", "base", `base/webapps/${application}.war`];
  const explain = (application, input) =>
    world.json(["--explain", "-", ...asked(application)], { ...options(), input }).explanations[0];

  beforeAll(async () => {
    [home, port] = [distribution(from), await freePort()];
    const library = modules ? "base/lib/ext" : "base/lib";
    world
      .write("base/webapps/.keep", "")
      .jar(`${library}/shared.jar`, ["both/A.class", "theirs/A.class"])
      .write(`${library}/h2.jar`, fs.readFileSync(download(DRIVER)))
      .jar("own.jar", ["both/A.class", `${api}/servlet/Own.class`]);
    const twice = ["m-b", "Z", "ma", "b"].map((each) => world.jar(`${each}.jar`, ["twice/A.class"]) && `${each}.jar`);
    const where = `for (String name : "${NAMES}".split(",")) {
      try { page.println(Class.forName(name).getProtectionDomain().getCodeSource().getLocation()); } catch (ClassNotFoundException absent) { page.println("absent"); } }`;
    deploy(world, "where", api, where, { jars: ["own.jar", ...twice, download(APIS[api])] });
    deploy(world, "sound", api, 'page.print("done");');
    deploy(world, "other", other, 'page.print("done");');
    deploy(world, "bundled", other, 'page.print("done");', { jars: [download(APIS[other])] });
    deploy(world, "newer", api, api === "javax" ? "in.getHttpServletMapping();" : 'out.sendRedirect("x", 301, true);', {
      jars: [download(APIS[api])],
    });
    if (modules === undefined) {
      const source =
        '<Context><Resource name="jdbc/db" type="javax.sql.DataSource" driverClassName="org.h2.Driver" url="jdbc:h2:mem:" accessToUnderlyingConnectionAllowed="true"/></Context>';
      const cast =
        'page.print((org.h2.jdbc.JdbcConnection) ((javax.sql.DataSource) new javax.naming.InitialContext().lookup("java:comp/env/jdbc/db")).getConnection().unwrap(Class.forName("org.h2.jdbc.JdbcConnection", false, HttpServlet.class.getClassLoader())));';
      deploy(world, "driver", api, cast, { jars: [download(DRIVER)], files: { "META-INF/context.xml": source } });
      deploy(world, "delegating", api, where, {
        jars: ["own.jar", "b.jar"],
        files: { "META-INF/context.xml": '<Context><Loader delegate="true"/></Context>' },
      });
      fs.cpSync(`${home}/conf`, world.at("base/conf"), { recursive: true });
      const host =
        '<Engine name="Catalina" defaultHost="localhost"><Host name="localhost" appBase="webapps"/></Engine>';
      world.write(
        "base/conf/server.xml",
        `<Server port="-1"><GlobalNamingResources/><Service name="Catalina"><Connector address="127.0.0.1" port="${port}"/>${host}</Service></Server>`,
      );
    } else
      world
        .write("base/start.d/all.ini", `--module=${modules}\njetty.http.host=127.0.0.1\njetty.http.port=${port}\n`)
        .write("base/resources/.keep", "");
    const [command, ...words] = modules ? ["java", "-jar", `${home}/start.jar`] : [`${home}/bin/catalina.sh`, "run"];
    child = spawn(command, words, { cwd: world.at("base"), env: { ...ENV, CATALINA_BASE: world.at("base") } });
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (piece) => {
        log += piece;
      });
    for (let left = 240; !/Server startup in|Started (oejs\.)?Server@|Started @/.test(log) && left > 0; left--)
      await setTimeout(500);
    expect(await page("sound"), log).toBe("done");
  }, 600_000);

  afterAll(() => child?.kill("SIGKILL"));

  test.for(modules ? ["where"] : ["where", "delegating"])(
    "the application %s gets the copies that jwhich names",
    async (application) => {
      const real = (await page(application))
        .trim()
        .split("\n")
        .map((url) => path.basename(url.replace(/!\/$/, "")));
      for (const source of [
        asked(application),
        ["--pid", String(child.pid), "--jar", `base/webapps/${application}.war`],
      ]) {
        const { lookups, launch } = world.json([...NAMES, ...source], options());
        expect(launch).toContain(name);
        expect(
          lookups.map(({ copies }) =>
            path.basename(copies.find(({ status }) => status === "winner")?.entry ?? "absent"),
          ),
        ).toEqual(real);
      }
    },
  );

  test("a sound application passes, and a running server names its applications", () => {
    expect(world.json(asked("sound"), options())).toMatchObject({ status: 0, findings: [] });
    const { findings, lookups } = world.json(["theirs.A", "--pid", String(child.pid)]);
    expect(lookups[0].copies[0].entry).toMatch(/shared\.jar$/);
    expect(findings[0].message).toContain("sound");
  });

  test.for(["other", "bundled"])("code for the other Servlet API fails, and is told so: %s", async (application) => {
    const shown = await page(application);
    expect(shown).not.toBe("done");
    const { findings } = world.json(asked(application), options());
    expect(findings.filter(({ severity }) => severity === "error").map(({ message }) => message)).toEqual([
      expect.stringContaining(`written for ${other}.servlet, and ${name}`),
    ]);
    await setTimeout(500);
    const logs = modules ? [] : fs.readdirSync(world.at("base/logs")).map((file) => world.read(`base/logs/${file}`));
    const pattern =
      application === "other"
        ? /NoClassDefFoundError: \w+(\/|&#47;)servlet/
        : /cannot be cast to class \w+\.servlet|is not a \w+\.servlet\.Servlet/;
    const line = [shown, log, ...logs]
      .join("\n")
      .split("\n")
      .find((each) => pattern.test(each));
    expect(explain(application, line)).toMatchObject({ verdict: "confirmed", cause: "renamed-package" });
  });

  test.skipIf(name === "Tomcat 9")("a newer Servlet API inside the WAR is hidden by the server's", async () => {
    const first = explain("newer", await page("newer"));
    expect(first).toMatchObject({
      verdict: "confirmed",
      cause: "shadowed-class",
      providedBy: [expect.stringContaining("WEB-INF/lib")],
    });
    expect(first.details.join()).toContain("never loads");
    expect(rulesOf(world.json(asked("newer"), options()))).toEqual(["error missing-member", "warning server-library"]);
  });

  test.skipIf(modules)("a driver in both places is defined twice", async () => {
    expect(explain("driver", await page("driver"))).toMatchObject({
      cause: "two-loaders",
      culprits: ["base/webapps/driver/WEB-INF/lib/h2-2.2.224.jar"],
    });
    const { findings } = world.json(["--dupes", ...asked("driver")], options());
    expect(findings).toMatchObject([{ rule: "server-library", details: [expect.stringContaining("data source")] }]);
  });
});
