// Lets a real JVM fail, explains its output, and runs the command that is offered.
import { expect } from "vitest";
import { World } from "./world.mjs";

export const mainClass = (body) =>
  `public class Main { public static void main(String[] args) throws Exception { ${body} System.out.println("done"); } }`;

export function pomOf(coordinates, needs = []) {
  const tags = (each) => {
    const [group, name, version] = each.split(":");
    return `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
  };
  const dependencies = needs.map((each) => `<dependency>${tags(each)}</dependency>`).join("");
  return `<project><modelVersion>4.0.0</modelVersion>${tags(coordinates)}<dependencies>${dependencies}</dependencies></project>`;
}

/** A working folder with a home of its own. It packs the classes that `stock`, another world, has compiled. */
export class Clinic extends World {
  constructor(stock) {
    super();
    this.stock = stock;
    this.home = new World();
    this.options = { env: { HOME: this.home.root } };
  }

  classes(folder, from, prefix = "") {
    for (const name of this.stock.list(from).filter((each) => each.startsWith(prefix)))
      this.write(`${folder}/${name}`, this.stock.bytes(`${from}/${name}`));
    return this;
  }

  archive(file, from, options) {
    return this.write(file, this.stock.pack("packed.jar", from, options).bytes("packed.jar"));
  }

  /** A jar with its POM inside, as Maven builds it. */
  release(folder, coordinates, from, prefix, needs) {
    const [group, name, version] = coordinates.split(":");
    const more = [
      [`META-INF/maven/${group}/${name}/pom.properties`, `groupId=${group}\nartifactId=${name}\nversion=${version}\n`],
      [`META-INF/maven/${group}/${name}/pom.xml`, pomOf(coordinates, needs)],
    ];
    return this.archive(`${folder}/${name}-${version}.jar`, from, { prefix, more });
  }

  install(coordinates, from, prefix, needs) {
    const [group, name, version] = coordinates.split(":");
    const folder = this.home.at(`.m2/repository/${group.replaceAll(".", "/")}/${name}/${version}`);
    return this.release(folder, coordinates, from, prefix, needs).write(
      `${folder}/${name}-${version}.pom`,
      pomOf(coordinates, needs),
    );
  }

  /** The explanations of what a command prints as it fails. */
  explain(command, ...flags) {
    const [tool, ...words] = typeof command === "string" ? command.split(" ") : command;
    const { status, stdout, stderr } = this.exec(tool, words, this.options);
    expect(status, "the command must fail").not.toBe(0);
    const report = this.json(["--explain", "-", ...flags, "--", tool, ...words], {
      ...this.options,
      input: stdout + stderr,
    });
    return report.explanations;
  }

  /** The first explanation, once its corrected command has been seen to work, both as words and pasted into a shell. */
  cure(command, ...flags) {
    const [first] = this.explain(command, ...flags);
    const fix = first.fixes.find(({ kind }) => kind === "launch");
    expect(fix, `${first.message}. ${first.advice}`).toBeDefined();
    const outputs = [
      this.must(fix.argv[0], fix.argv.slice(1), this.options),
      this.must("sh", ["-c", fix.text], this.options),
    ];
    if (fix.argv[0] !== "javac") expect(outputs).toEqual(["done\n", "done\n"]);
    return { ...first, command: fix.argv.join(" ").replaceAll(this.home.root, "~") };
  }
}
