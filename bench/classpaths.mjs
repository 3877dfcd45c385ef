// The benchmark's two classpaths: the newest version of each artifact, and every jar.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import yauzl from "yauzl";
import { classFile, zip } from "../test/support/zip.mjs";

export function classpathsIn(repository) {
  const all = fs
    .readdirSync(repository, { recursive: true })
    .filter((file) => file.endsWith(".jar"))
    .map((file) => path.join(repository, file))
    .sort();
  const byVersion = all.toSorted((a, b) => path.dirname(a).localeCompare(path.dirname(b), "en", { numeric: true }));
  const newest = new Map(byVersion.map((jar) => [path.dirname(path.dirname(jar)), jar]));
  return { app: [...newest.values()].sort(), all };
}

/** A repository of about the same shape: 270 artifacts, most in four versions, of which a tenth of the classes differ. */
export function generateRepository(folder) {
  for (let artifact = 0; artifact < 270; artifact++) {
    for (let version = 1; version <= (artifact % 13 === 0 ? 1 : 4); version++) {
      const entries = Array.from({ length: 20 + ((artifact * 37) % 420) }, (_, at) => {
        const name = `org/example/lib${artifact}/part${at >> 4}/Type${at}`;
        return [`${name}.class`, classFile(name, { tag: `${at % 10 === 0 ? version : 0} `.repeat(800) })];
      });
      const file = path.join(folder, `org/example/lib${artifact}/${version}.0/lib${artifact}-${version}.0.jar`);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, zip([["META-INF/MANIFEST.MF", "Manifest-Version: 1.0\n"], ...entries]));
    }
  }
  return "org/example/lib1/part0/Type0.class";
}

// What the JDK has stays.
const ROOTS =
  /(?<!java\/|javax\/)(org|com|net|io|ch|javax|jakarta|kotlin|scala)\/(?!w3c|xml\/|ietf|sun\/|swing|naming|net\/|sql\/|crypto|security|management|annotation\/processing|lang\/|tools\/|script\/|imageio)/g;

/** The new names are as long as the old, so the class files stay whole. */
const moved = (text, copy) => text.replace(ROOTS, (root) => `${root.slice(0, -2)}${copy}/`);

/** Adds nine copies of `Large`, one for each copy of the jars, and a class that calls all ten. Gives its name. */
export function tenfoldProgram(folder, compile) {
  const large = fs.readFileSync(`${folder}/Large.class`, "latin1");
  const names = Array.from({ length: 10 }, (_, copy) => (copy === 0 ? "Large" : `Larg${copy}`));
  for (const [copy, name] of [...names.entries()].slice(1))
    fs.writeFileSync(`${folder}/${name}.class`, moved(large, copy).replaceAll("Large", name), "latin1");
  const calls = names.map((name) => `${name}.main(args);`).join(" ");
  fs.writeFileSync(
    `${folder}/Tenfold.java`,
    `public class Tenfold { public static void main(String[] args) throws Exception { ${calls} } }`,
  );
  compile(`${folder}/Tenfold.java`);
  return "Tenfold";
}

/** Nine more copies of some jars, each in packages of its own. Gives the wildcards that take them. */
export async function ninefold(jars, folder) {
  for (const [at, jar] of jars.entries()) {
    const archive = await promisify(yauzl.open)(jar, { autoClose: false });
    const entries = [];
    archive.on("entry", (entry) => entry.fileName.endsWith(".class") && entries.push(entry));
    await once(archive, "end");
    const classes = [];
    for (const entry of entries)
      classes.push([
        entry.fileName,
        (await buffer(await promisify(archive.openReadStream).call(archive, entry))).toString("latin1"),
      ]);
    archive.close();
    for (let copy = 1; copy < 10; copy++) {
      fs.mkdirSync(`${folder}/${copy}`, { recursive: true });
      fs.writeFileSync(
        `${folder}/${copy}/copy${copy}of${at}.jar`,
        zip(classes.map(([name, text]) => [moved(name, copy), Buffer.from(moved(text, copy), "latin1")])),
      );
    }
  }
  return fs.readdirSync(folder).map((copy) => path.join(folder, copy, "*"));
}
