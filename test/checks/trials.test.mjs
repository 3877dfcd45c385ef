// A trial of a fix keeps what resolution found on other classpaths. It must find just what a first check would.
import { beforeAll, expect, test } from "vitest";
import { rootsOf } from "../../src/callgraph/roots.ts";
import { survey } from "../../src/callgraph/survey.ts";
import { ClassSpace } from "../../src/indexer/class-space.ts";
import { launchFromCommand } from "../../src/launch/command/java-command.ts";
import { Linker } from "../../src/linkage/linker.ts";
import { keyOf } from "../../src/linkage/problems.ts";
import { openSpace } from "../../src/questions/space.ts";
import { LOCAL_FILES } from "../../src/system/files.ts";
import { describeWith } from "../support/tools.mjs";
import { World } from "../support/world.mjs";

const LIBRARY = {
  "ink.Base": "public class Base { public void inherited() {} public static int count; }",
  "ink.Shape": "public class Shape {}",
  "ink.Round": "public class Round extends Shape {}",
  "ink.Listener": "public interface Listener { void start(); }",
  "ink.Bus": "public class Bus { public static void tell(Listener listener) { listener.start(); } }",
  "ink.Extra": "public class Extra {}",
};
const PROGRAM = {
  "mid.Pen": "public class Pen extends ink.Base {}",
  "mid.Flags": `public class Flags { public static final boolean HAS_EXTRA = has("ink.Extra");
    static boolean has(String name) { try { Class.forName(name); return true; } catch (ClassNotFoundException e) { return false; } } }`,
  "mid.Shapes": "public class Shapes { public static ink.Shape of(ink.Round round) { return round; } }",
  "shop.Main": `public class Main implements ink.Listener {
    public void start() {}
    public static void main(String[] args) {
      new mid.Pen().inherited();
      mid.Pen.count++;
      mid.Shapes.of(null);
      ink.Bus.tell(new Main());
      ink.Bus.tell(() -> {});
      if (!mid.Flags.HAS_EXTRA) gone.Fallback.use();
    } }`,
  "gone.Fallback": "public class Fallback { public static void use() {} }",
};
/** Each changes the library in a way that breaks a class which has not changed itself. */
const CHANGES = {
  "a superclass loses a method": [{ "ink.Base": "public class Base { public static int count; }" }, "inherited"],
  "a superclass becomes final": [{ "ink.Base": LIBRARY["ink.Base"].replace("class", "final class") }, "is final"],
  "a class leaves its hierarchy": [{ "ink.Round": "public class Round {}" }, "does not extend"],
  "an interface gains a method": [
    {
      "ink.Listener": "public interface Listener { void start(); void stop(); }",
      "ink.Bus": "public class Bus { public static void tell(Listener listener) { listener.stop(); } }",
    },
    "in a lambda",
  ],
  "a class that a flag probes for goes": [{ "ink.Extra": "class Other {}" }, "gone/Fallback"],
};

describeWith(["javac"], "on a classpath where", () => {
  const world = new World();
  const place = { cwd: world.at("."), env: process.env, files: LOCAL_FILES };
  const launchWith = (jar) => launchFromCommand(["java", "-cp", `app.jar:${jar}`, "shop.Main"], place);
  const findingsIn = (space) => {
    const { failures, reach } = survey(new Linker(space), rootsOf(space));
    return {
      failures: failures.map((each) => [keyOf(each), each.reach, reach.chainTo(each.way.node)]),
      classes: reach.usedClasses().map(({ clazz, level }) => [clazz.name, clazz.copy.location, level]),
    };
  };
  const stoppersOf = ({ failures }) => failures.filter(([, reach]) => reach === "reached").map(([key]) => key);

  beforeAll(() => {
    world.compile("all", { ...LIBRARY, ...PROGRAM });
    world.pack("app.jar", "all", { prefix: ["mid/", "shop/"] }).pack("ink.jar", "all", { prefix: "ink/" });
  });

  test.each(Object.entries(CHANGES).map(([title, change], at) => [title, `ink-${at}`, ...change]))(
    "%s, a trial finds what a first check does, there and back",
    async (_, name, sources, sign) => {
      world.compile(name, { ...LIBRARY, ...sources }).pack(`${name}.jar`, name);
      const fresh = (jar) => openSpace(launchWith(jar), place, {});
      const [sound, broken] = [findingsIn(await fresh("ink.jar")), findingsIn(await fresh(`${name}.jar`))];
      expect([stoppersOf(sound), stoppersOf(broken).join()]).toEqual([[], expect.stringContaining(sign)]);

      const first = await fresh("ink.jar");
      const trial = (jar) => findingsIn(ClassSpace.open(launchWith(jar), first));
      expect(["ink.jar", `${name}.jar`, "ink.jar", `${name}.jar`].map(trial)).toEqual([sound, broken, sound, broken]);
      const { summaries } = new Linker(first);
      const { made } = summaries;
      trial(`${name}.jar`);
      expect(summaries.made, "a trial of known jars reads no class").toBe(made);
    },
  );
});
