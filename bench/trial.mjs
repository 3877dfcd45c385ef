// Follows a program, and then tries it with one jar replaced: `trial.js OLD NEW java ...`. It prints both times in
// milliseconds. The first counts from the start of the process. run.mjs bundles this file.
import { rootsOf } from "../src/callgraph/roots.ts";
import { tuneEngine } from "../src/cli/engine.ts";
import { Trial } from "../src/fixes/trial.ts";
import { launchFromCommand } from "../src/launch/command/java-command.ts";
import { Linker } from "../src/linkage/linker.ts";
import { openSpace } from "../src/questions/space.ts";
import { LOCAL_FILES } from "../src/system/files.ts";

const [entry, path, ...command] = process.argv.slice(2);
const place = { cwd: process.cwd(), env: process.env, files: LOCAL_FILES };
tuneEngine();
openSpace(launchFromCommand(command, place), place, {}).then((space) => {
  const first = new Trial(new Linker(space), rootsOf);
  const before = [...first.obstacles.stoppers.keys()];
  const checked = performance.now();
  const { stoppers } = first.with([{ kind: "replace", entry, found: { path } }]).obstacles;
  const tried = performance.now() - checked;
  if (before.every((key) => stoppers.has(key))) throw new Error("The trial has changed nothing.");
  console.log(JSON.stringify([checked, tried]));
});
