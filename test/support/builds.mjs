// A repository in which two libraries bring in the same classes, and the means to paste a fix into a build file.
import { dependency, pom } from "./maven.mjs";
import { World } from "./world.mjs";

export const COMPILER =
  "<properties><maven.compiler.source>8</maven.compiler.source><maven.compiler.target>8</maven.compiler.target></properties>";
export const dependencies = (...list) =>
  `<dependencies>\n${list.map((each) => `  ${each.startsWith("<") ? each : dependency(each)}\n`).join("")}</dependencies>`;

let stock;

/**
 * beans → logging 1.2, which bridge holds a newer copy of. client → codec 2, whose new method it calls, and
 * old-client → codec 1.
 */
export function withLibraries(world, repository) {
  stock ??= new World()
    .compile(
      "old",
      {
        "log.Log": "public class Log {}",
        "codec.Codec": "public class Codec {}",
        "beans.Beans": "public class Beans {}",
      },
      "--release",
      "8",
    )
    .compile(
      "new",
      {
        "log.Log": "public class Log { public void trace() {} }",
        "codec.Codec": "public class Codec { public static void read() {} }",
        "client.Client": "public class Client { public static void call() { codec.Codec.read(); } }",
      },
      "--release",
      "8",
    );
  for (const [name, version, folder, prefix, needs = []] of [
    ["logging", "1.1", "old", "log/"],
    ["logging", "1.2", "old", "log/"],
    ["bridge", "2", "new", "log/"],
    ["beans", "1.9", "old", "beans/", ["t:logging:1.2"]],
    ["codec", "1", "old", "codec/"],
    ["codec", "2", "new", "codec/"],
    ["client", "2", "new", "client/", ["t:codec:2", "t:logging:1.1"]],
    ["old-client", "1", "old", "nothing", ["t:codec:1"]],
  ]) {
    const stem = `${repository}/t/${name}/${version}/${name}-${version}`;
    world.write(`${stem}.jar`, stock.pack("packed.jar", folder, { prefix }).bytes("packed.jar"));
    world.write(`${stem}.pom`, pom(name, dependencies(...needs)).replace("<version>1<", `<version>${version}<`));
  }
  return world;
}

/** Does what the title of each fix says. */
export function paste(world, fixes) {
  const lineOf = ({ title }) => Number(/:(\d+)$/.exec(title)?.[1] ?? 0);
  for (const { title, text } of fixes
    .filter(({ kind }) => /maven|gradle/.test(kind))
    .sort((a, b) => lineOf(b) - lineOf(a))) {
    const file = /\S*(pom\.xml|build\.gradle)/.exec(title)[0];
    const lines = world.read(file).split("\n");
    const at = lineOf({ title }) - 1;
    if (title.startsWith("At the end")) lines.push(text);
    else if (at < 0)
      lines.push(
        lines
          .pop()
          .replace("</project>", `<dependencyManagement><dependencies>${text}</dependencies></dependencyManagement>$&`),
      );
    else
      lines.push(
        lines
          .splice(at)
          .join("\n")
          .replace(/<dependency>.*?<\/dependency>/s, () => (title.startsWith("Delete") ? "" : text)),
      );
    world.write(file, lines.join("\n"));
  }
}
