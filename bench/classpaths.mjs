// The benchmark's two classpaths: the newest version of each artifact, and every jar.
import fs from "node:fs";
import path from "node:path";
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
