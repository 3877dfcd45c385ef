// Puts one question to a real JVM and to jwhich, and compares the answers.
import fs from "node:fs";
import { expect } from "vitest";
import { USUAL, World } from "./world.mjs";

const PROBE = `
import java.net.URL;
import java.util.Collections;
public class Referee {
  public static void main(String[] names) throws Exception {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    StringBuilder out = new StringBuilder();
    for (String name : names) {
      for (URL url : Collections.list(loader.getResources(name))) out.append(name).append("\\tcopy\\t").append(url).append('\\n');
      if (!name.endsWith(".class")) continue;
      String verdict = "loads";
      try {
        Class.forName(name.substring(0, name.length() - 6).replace('/', '.'), false, loader);
      } catch (ClassNotFoundException | LinkageError | SecurityException failure) {
        verdict = "fails";
      }
      out.append(name).append('\\t').append(verdict).append("\\t\\n");
    }
    System.out.print(out);
  }
}`;

let probe;

/** The folder with the class that reports for the JVM. */
export function probeFolder() {
  probe ??= new World().compile("probe", { Referee: PROBE }, "--release", "8").at("probe");
  return probe;
}

function copyAt(world, url, name) {
  if (url.startsWith("jrt:")) return `${/jrt:\/[^/]+/.exec(url)[0]} ${name}`;
  const [file, inner] = decodeURIComponent(url.replace(/^(jar:)?file:(\/\/localhost)?/i, "")).split("!/");
  return inner === undefined
    ? `${fs.realpathSync(file.slice(0, -name.length))} ${name}`
    : `${fs.realpathSync(world.at(file))} ${inner}`;
}

/** `words` are the JVM's options. jwhich gets them as a pasted command line, unless `flags` says the same in its own. */
export function expectAgreement(world, home, { words, names = USUAL, env, flags }) {
  const command = [
    `${home}/bin/java`,
    "-XX:TieredStopAtLevel=1",
    `-Xbootclasspath/a:${probeFolder()}`,
    ...words,
    "Referee",
  ];
  const lines = world
    .must(command[0], [...command.slice(1), ...names], { env })
    .split("\n")
    .map((line) => line.split("\t"));
  const expected = names.map((name) => {
    const own = lines.filter(([subject]) => subject === name);
    const copies = [...new Set(own.filter(([, kind]) => kind === "copy").map(([, , url]) => copyAt(world, url, name)))];
    const loads = copies.length > 0 && !own.some(([, kind]) => kind === "fails");
    return {
      name,
      copies: copies.map((copy) => copy.replaceAll(`${world.root}/`, "").replace(world.root, ".")),
      loads,
    };
  });
  const report = world.json(
    flags === undefined ? [...names, "--", ...command] : [...names, "--java-home", home, ...flags],
    { env },
  );
  const actual = report.lookups.map(({ query, copies }) => ({
    name: query,
    copies: copies.map(({ entry, path }) => `${entry} ${path}`),
    loads: ["winner", "merged"].includes(copies[0]?.status),
  }));
  expect(actual).toEqual(expected);
  return report;
}
