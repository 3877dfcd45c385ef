// The package as users get it: installed outside the checkout, from a clone, a tarball and a git URL, and as a GitHub Action.
import fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { FLAGS } from "../src/cli/flags.ts";
import { describeWith } from "./support/tools.mjs";
import { ROOT, World } from "./support/world.mjs";

describeWith(["npm", "git", "mandoc"], "the installed package", () => {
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

  test("installs from a fresh clone by the README's commands, with no warning and with its manual page", () => {
    const [, commands] = /```sh\n([^`]*npm install -g[^`]*)```/.exec(world.read("clone/README.md"));
    const { status, stderr } = world.exec("sh", ["-ec", commands], {
      env: { ...env, npm_config_prefix: world.at("from-clone") },
      cwd: "clone",
    });
    expect([status, stderr]).toEqual([0, expect.not.stringMatching(/warn/i)]);
    expect(answer("from-clone")).toContain("+b.jar app.properties");

    const page = "from-clone/lib/node_modules/jwhich/dist/jwhich.1";
    const words = world
      .must("mandoc", ["-Tascii", "-Werror", page])
      .replace(/.\p{Cc}(?<![\n\t])/gu, "")
      .replace(/\s+/g, "");
    for (const { name, help } of FLAGS)
      for (const each of [name, help]) expect(words).toContain(each.replace(/\s+/g, ""));
  });

  describe("as a GitHub Action", () => {
    /** Runs the steps as the runner would, and stops at the first that fails. */
    function act(given) {
      const { inputs, runs } = parse(world.read("clone/action.yml"));
      const filled = (text) =>
        text.replace(/\$\{\{ inputs\.([\w-]+) }}/g, (_, name) => given[name] ?? inputs[name].default);
      const runner = {
        GITHUB_ACTION_PATH: world.at("clone"),
        GITHUB_STEP_SUMMARY: world.at("summary.md"),
        RUNNER_TEMP: world.root,
      };
      world.write("summary.md", "");
      let result;
      for (const step of runs.steps) {
        // The runner would paste an input into a script, where it could run as a command.
        expect([step.shell, step.run]).toEqual(["bash", expect.not.stringContaining("{{")]);
        const variables = Object.fromEntries(
          Object.entries(step.env ?? {}).map(([name, value]) => [name, filled(value)]),
        );
        result = world.exec("bash", ["--noprofile", "--norc", "-eo", "pipefail", "-c", step.run], {
          env: { ...env, ...runner, ...variables },
          cwd: filled(step["working-directory"] ?? "."),
        });
        if (result.status !== 0) break;
      }
      return result;
    }

    test("fails on a conflict, with annotations, a summary and SARIF", () => {
      const { status, stdout } = act({ args: '--dupes a.jar "b.jar"', sarif: "out.sarif" });
      expect([status, stdout]).toEqual([1, expect.stringMatching(/^::error.*a\.jar hides/m)]);
      for (const file of ["summary.md", "out.sarif"]) expect(world.read(file)).toContain("different-classes");
    });

    test("passes a healthy classpath, and takes its arguments as text", () => {
      world.jar("sub/$(touch ran).jar");
      expect(act({ args: "--dupes '$(touch ran).jar'", "working-directory": "sub" }).status).toBe(0);
      expect([world.list("sub"), world.read("summary.md")]).toEqual([
        ["$(touch ran).jar"],
        expect.stringContaining("passed"),
      ]);
    });

    test("fails where nothing could be checked", () => {
      expect(act({ args: "--dupes -cp none.jar" }).status).toBe(2);
    });
  });

  test("runs from npm pack in a clone, as a command and as a typed library", () => {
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
