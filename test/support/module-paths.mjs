// Random module paths, each put to a real JVM and to jwhich: whether it starts, what is resolved, and what loads and links.
import fc from "fast-check";
import { expect } from "vitest";
import { check, listEntries, lookUp } from "../../dist/index.js";
import { ENV, World } from "./world.mjs";
import { classFile, moduleInfo, zip } from "./zip.mjs";

const PROBE = `
import java.util.*;
public class Probe {
  public static void main(String[] names) throws Exception {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    StringBuilder out = new StringBuilder("resolved");
    for (Module module : ModuleLayer.boot().modules()) out.append(' ').append(module.getName());
    for (String name : names) {
      out.append('\\n').append(name);
      if (!name.endsWith(".class")) {
        for (java.net.URL url : Collections.list(loader.getResources(name))) out.append(' ').append(new String(url.openStream().readAllBytes()));
        continue;
      }
      try {
        Class<?> type = Class.forName(name.substring(0, name.length() - 6).replace('/', '.'), false, loader);
        String origin = "jdk";
        for (java.lang.reflect.Field field : type.getDeclaredFields()) if (field.getName().startsWith("from_")) origin = field.getName();
        out.append(' ').append(origin);
      } catch (ClassNotFoundException | LinkageError failure) {
        out.append(' ').append(failure.getClass().getSimpleName());
      }
    }
    System.out.print(out);
  }
}`;
let probe;

const NAMES = ["a", "b", "c", "d", "e"];
const rarely = (usual, rare, odds = 12) => fc.oneof({ arbitrary: usual, weight: odds }, { arbitrary: rare, weight: 1 });
const some = (items, maxLength) => fc.shuffledSubarray(items, { maxLength });
const none = fc.constant([]);
const name = fc.constantFrom(...NAMES);

const part = fc.record({
  name,
  form: fc.constantFrom("jar", "jar", "exploded", "versioned", "automatic", "automatic", "named"),
  folder: fc.constantFrom("one", "two", "loose", "loose"),
  suffix: rarely(
    fc.constantFrom("", "-1.0", "-2.1-SNAPSHOT", "-", "-3"),
    fc.constantFrom("-1x", "_2.13-1.0", "-native"),
    25,
  ),
  requires: fc.array(fc.tuple(fc.constantFrom("", "", "static ", "transitive ", "static transitive "), fc.nat(7)), {
    maxLength: 3,
  }),
  exports: fc.constantFrom([], [""], [""], [""], [" to a"], [" to b"]),
  opens: fc.constantFrom([], [], [""], [" to a"]),
  isOpen: rarely(fc.constant(false), fc.constant(true), 6),
  listsPackages: fc.boolean(),
  stray: rarely(
    none,
    some(["shared/A.class", "shared/notes.txt", "org/w3c/dom/New.class", "pa/A.class", "Top.class"], 1),
    5,
  ),
  service: rarely(fc.constant(""), fc.constantFrom("uses", "provides", "jdk"), 2),
  parent: fc.nat(7),
});

const scenario = fc.record({
  parts: fc.array(part, { minLength: 1, maxLength: 6, size: "max" }),
  order: fc.shuffledSubarray(["one", "two", "loose"], { minLength: 3 }),
  add: rarely(some([0, 1, 2, "ALL-MODULE-PATH", "ALL-DEFAULT", "java.sql"], 3), fc.constant(["nope"]), 30),
  limit: rarely(none, some([0, 1, "java.base", "java.logging"], 2), 5),
  main: fc.option(some([0, 1, 2, "java.xml"], 2), { freq: 2 }),
  patch: rarely(none, fc.constantFrom([0], [1], ["java.xml"]), 4),
  upgrade: rarely(none, fc.constantFrom(["java.compiler"], ["java.xml"], ["a"]), 12),
  grants: fc.array(
    fc.tuple(fc.constantFrom("reads", "exports", "opens"), name, fc.constantFrom(...NAMES, "ALL-UNNAMED")),
    { maxLength: 4 },
  ),
  classPath: fc.array(name, { maxLength: 2 }),
});

/** Each file tells which entry it is from. Every entry has a class that extends one of another. */
function filesOf(id, names, parent) {
  const content = (file) =>
    file.endsWith(".class") ? classFile(file.slice(0, -6), { fieldNames: [`from_${id}`] }) : `from_${id}`;
  const user = `${names[0].replace(/\/[^/]+$/, "")}/User${id}`;
  const using =
    parent === undefined
      ? []
      : [[`${user}.class`, classFile(user, { superclass: parent, fieldNames: [`from_${id}`] })]];
  return [...new Map([...names.map((file) => [file, content(file)]), ...using])];
}

function lay(world, { parts: drawn, order, add, limit, main, patch, upgrade, grants, classPath }) {
  // Two of a name in one folder stop the JVM, which would leave little else to compare.
  const parts = drawn.filter(
    (each, at) =>
      at === 5 ||
      each.folder === "loose" ||
      !drawn.slice(0, at).some((other) => other.name === each.name && other.folder === each.folder),
  );
  const nameOf = (pick) => (typeof pick === "string" ? pick : parts[pick % parts.length].name);
  const places = new Map();
  const names = new Set([
    "top.txt",
    "shared/A.class",
    "shared/notes.txt",
    "org/w3c/dom/Node.class",
    "org/w3c/dom/New.class",
    "java/sql/Date.class",
  ]);
  const put = (file, id, files) => {
    places.set(world.at(file), `from_${id}`);
    for (const [each] of files) if (/^\w+\/\w+\.\w+$/.test(each)) names.add(each);
    if (file.endsWith(".jar")) world.write(file, zip(files));
    else world.files(Object.fromEntries(files), `${file}/`);
    return file;
  };
  const elements = { one: ["one"], two: ["two"], loose: [] };
  for (const [at, each] of parts.entries()) {
    const own = `p${each.name}`;
    const parent = each.parent === 7 ? "java/sql/Date" : each.parent === 6 ? "lib/A" : `p${nameOf(each.parent)}/A`;
    const files = filesOf(
      at,
      [`${own}/A.class`, `${own}/data.txt`, `only${at}/B.class`, "top.txt", ...each.stray],
      parent,
    );
    const service = { provides: "java.lang.Runnable", jdk: "java.nio.file.spi.FileTypeDetector" }[each.service];
    // A module mostly requires those that come before it in the alphabet, so that few paths have a cycle.
    const required = each.requires.map(([how, pick]) => [
      how,
      pick === 7 ? "java.sql" : pick === 6 && how.includes("static") ? "gone" : nameOf(pick),
    ]);
    const requires = [
      ...new Map(
        required
          .filter(([, other]) => other < each.name || other.length > 1 || (at === 4 && other !== each.name))
          .map((pair) => [pair[1], pair.join("")]),
      ).values(),
    ];
    const descriptor = moduleInfo(each.name, {
      requires,
      exports: each.exports.map((to) => own + to),
      opens: each.opens.map((to) => own + to),
      isOpen: each.isOpen,
      uses: each.service === "uses" ? ["java.lang.Runnable"] : [],
      provides: service ? [`${service} with ${own}.A`] : [],
      packages: each.listsPackages ? [own] : undefined,
    });
    const extras = {
      versioned: [
        ["META-INF/MANIFEST.MF", "Multi-Release: true\n"],
        ["META-INF/versions/9/module-info.class", descriptor],
      ],
      named: [["META-INF/MANIFEST.MF", `Automatic-Module-Name: ${each.name}\nClass-Path: ../lib0.jar\n`]],
      automatic: service ? [[`META-INF/services/${service}`, `${own}.A\n`]] : [],
    }[each.form] ?? [["module-info.class", descriptor]];
    const stem = each.form === "automatic" ? each.name + each.suffix : `file${at}`;
    const file = `${each.folder === "loose" ? `loose${at}` : each.folder}/${stem}${each.form === "exploded" ? "" : ".jar"}`;
    put(file, at, [...extras, ...files]);
    if (each.folder === "loose") elements.loose.push(file);
  }
  const libraries = classPath.map((each, at) =>
    put(
      `lib${at}.jar`,
      `lib${at}`,
      filesOf(
        `lib${at}`,
        [
          "lib/A.class",
          `p${each}/A.class`,
          `p${each}/Extra.class`,
          `p${each}/data.txt`,
          "org/w3c/dom/New.class",
          "top.txt",
        ],
        `p${each}/A`,
      ),
    ),
  );
  const inPatch = (module) =>
    module === "java.xml"
      ? ["org/w3c/dom/Node.class", "org/w3c/dom/New.class"]
      : [`p${module}/A.class`, `p${module}/Extra.class`];
  const upgraded = parts.length % 3 === 0 ? ["up"] : ["up", "javax/tools", "javax/annotation/processing"];
  probe ??= new World().compile("out", { "probe.Probe": PROBE }, "--release", "11");
  const modulePath = order.flatMap((key) => elements[key]);
  if (main !== null) {
    const requires = [...new Set(main.map(nameOf))];
    world
      .write("probe/probe/Probe.class", probe.bytes("out/probe/Probe.class"))
      .write("probe/module-info.class", moduleInfo("probe", { requires }));
    modulePath.push("probe");
  }
  const words = [
    ...["-p", modulePath.join(":"), "-cp", libraries.join(":") || "nothing"],
    ...add.flatMap((each) => ["--add-modules", nameOf(each)]),
    ...(limit.length === 0 ? [] : ["--limit-modules", limit.map(nameOf).join()]),
    ...patch
      .map(nameOf)
      .flatMap((each) => ["--patch-module", `${each}=${put("patch", "patch", filesOf("patch", inPatch(each)))}`]),
    ...upgrade.flatMap((each) => [
      "--upgrade-module-path",
      put("upgrade.jar", "upgrade", [
        ...filesOf(
          "upgrade",
          upgraded.map((folder) => `${folder}/A.class`),
        ),
        ["module-info.class", moduleInfo(each, { exports: upgraded })],
      ]),
    ]),
    ...grants.flatMap(([verb, from, to]) => [
      `--add-${verb}`,
      verb === "reads" ? `${from}=${to}` : `${from}/p${from}=${to}`,
    ]),
    ...(main === null ? [`-Xbootclasspath/a:${probe.at("out")}`, "probe.Probe"] : ["-m", "probe/probe.Probe"]),
  ];
  return { words, places, names: [...names] };
}

/** Gives whether the JVM started. */
async function expectAgreement(home, drawn) {
  const world = new World();
  const { words, places, names } = lay(world, drawn);
  const command = [`${home}/bin/java`, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", ...words];
  const { status, stdout, stderr } = world.exec(command[0], [...command.slice(1), ...names]);
  const options = { command, cwd: world.root, env: ENV, config: false, search: false };
  const { entries, findings } = await listEntries(options);
  const stops = findings.filter(({ severity }) => severity === "error").map(({ message }) => message);
  const said = `${command.join(" ")}\n${stdout}${stderr}${stops.join("\n")}`;
  expect(stops.length > 0, said).toBe(status !== 0);
  if (status !== 0) {
    expect(stdout, said).toContain("initialization of boot layer");
    return false;
  }

  const seen = new Map(stdout.split("\n").map((line) => [line.split(" ")[0], line.split(" ").slice(1)]));
  const resolved = entries
    .filter(({ module }) => module?.resolved && module.kind !== "patch")
    .map(({ module }) => module.name);
  const isOurs = (module) => !/^(java|jdk)\./.test(module);
  expect(resolved.filter(isOurs).sort(), said).toEqual(seen.get("resolved").filter(isOurs).sort());

  const { lookups } = await lookUp(names, options);
  const linked = await check({ ...options, linkage: true, all: true });
  const failures = linked.findings.flatMap(({ items }) => items);
  const originOf = ({ entry }) => places.get(entry) ?? "jdk";
  for (const [at, { copies, traits }] of lookups.entries()) {
    const [file, real] = [names[at], seen.get(names[at])];
    if (file.endsWith(".class")) {
      const winner = copies.find((copy) => copy.status === "winner");
      const rule = failures.find(({ referencedBy }) => referencedBy?.includes(file))?.rule;
      const outcome = { "module-access": "IllegalAccessError", "missing-class": "NoClassDefFoundError" }[rule];
      expect([winner ? (outcome ?? originOf(winner)) : "ClassNotFoundException"], `${file}: ${said}`).toEqual(real);
    } else {
      expect(copies.map(originOf).sort(), `${file}: ${said}`).toEqual(real.toSorted());
      if (!traits.includes("order-dependent")) expect(copies.map(originOf), `${file}: ${said}`).toEqual(real);
    }
  }
  return true;
}

/** Gives how many of the JVMs started. */
export async function compareRandomModulePaths(home, seed, numRuns) {
  let started = 0;
  const property = fc.asyncProperty(scenario, async (drawn) => {
    started += Number(await expectAgreement(home, drawn));
  });
  await fc.assert(property, { seed, numRuns, endOnFailure: true, unbiased: true });
  return started;
}
