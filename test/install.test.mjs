// The package as users get it: installed outside the checkout, from a tarball and from a git URL.
import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { describeWith } from "./support/tools.mjs";
import { ROOT, World } from "./support/world.mjs";

describeWith(["npm", "git"], "the installed package", () => {
  const world = new World().jars("a.jar", "b.jar");
  // npm's settings for its registry come along, but not what the outer `npm test` has put in the environment.
  const env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cafile|.*proxy))/.test(name)),
    ),
    npm_config_prefer_offline: "true",
  };
  const npm = (words, cwd) => world.must("npm", words.split(" "), { env, cwd });
  const answer = (prefix) =>
    world.must(world.at(`${prefix}/bin/jwhich`), ["--diff", "app.properties", "-cp", "a.jar:b.jar"]);
  beforeAll(() => {
    const files = world
      .must("git", ["ls-files", "--cached", "--others", "--exclude-standard", "-z"], { cwd: ROOT })
      .split("\0");
    for (const file of files.filter((each) => each && fs.existsSync(`${ROOT}/${each}`)))
      fs.cpSync(`${ROOT}/${file}`, world.at(`clone/${file}`));
    for (const words of ["init -q", "add -A", "-c user.name=test -c user.email=test@example.com commit -qm copy"])
      world.must("git", words.split(" "), { cwd: "clone" });
  });

  test("runs from a git URL", () => {
    npm(`install -g --prefix ${world.at("from-git")} --install-links git+file://${world.at("clone")}`);
    expect(answer("from-git")).toContain("+b.jar app.properties");
  });

  test("runs from npm pack in a fresh clone, as a command and as a typed library", () => {
    const tarball = world.at(`clone/${npm("pack", "clone").trim().split("\n").at(-1)}`);
    npm(`install -g --prefix ${world.at("from-pack")} ${tarball}`);
    expect(answer("from-pack")).toContain("+b.jar app.properties");

    const use = `import * as jwhich from "jwhich";
      const options: jwhich.Options = { classPath: ["a.jar", "b.jar"], jdk: false };
      const reports: jwhich.Report[] = await Promise.all([
        jwhich.lookUp("p.A", options), jwhich.diff(["p.A"], options), jwhich.listEntries(options), jwhich.check({ ...options, dupes: true }),
        jwhich.explain("java.lang.ClassNotFoundException: p.B", options), jwhich.listDependencies("p.A", options),
      ]);
      const refusal = await jwhich.lookUp([], options).catch((error) => error instanceof jwhich.JwhichError);
      console.log(Object.keys(jwhich).filter((name) => !/default|module.exports/.test(name)).join(), reports.map((report) => report.outcome).join(), refusal);`;
    world
      .write("from-pack/lib/use.mts", use)
      .must(`${ROOT}/node_modules/.bin/tsc`, [
        "--strict",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "from-pack/lib/use.mts",
      ]);
    expect(world.must(process.execPath, ["from-pack/lib/use.mjs"])).toBe(
      "JwhichError,check,compare,diff,explain,listDependencies,listEntries,lookUp,snapshot,start passed,passed,passed,failed,failed,passed true\n",
    );
  });
});
