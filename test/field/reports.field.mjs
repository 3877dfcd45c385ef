// Each public report must end in its cause, and in a command that works. The fixes lie in the local repository.
import path from "node:path";
import { test } from "vitest";
import { BIN, World } from "../support/world.mjs";
import { REPORTS } from "./reports.mjs";
import { download, REPOSITORY } from "./software.mjs";
import { Installation } from "./trial.mjs";

test.concurrent.for(REPORTS)("$name", async (report, { expect }) => {
  const { name, needs, files, code, without = [], swap = [], ahead = [], cause } = report;
  const world = new World();
  const sources = {
    "app.Main": `public class Main { public static void main(String[] a) throws Exception { ${code} } }`,
  };
  const installation = new Installation({ name: name.replace(/\W+/g, "-"), needs, files, sources }, world.root);
  expect(await installation.run(installation.command())).toMatchObject({ works: true });

  const gone = [...without, ...swap.map((each) => each.split(":")[1])];
  const isGone = (jar) => gone.includes(path.basename(jar).replace(/-\d.*/, ""));
  for (const jar of installation.jars.filter(isGone)) world.remove(jar);
  const placed = [...ahead, ...swap].map((each) => installation.place(download(each), "lib"));
  const command = installation.command([...placed, ...installation.jars.filter((jar) => !isGone(jar))]);
  const { works, output } = await installation.run(command);
  expect(works, "The report is not reproduced").toBe(false);

  world.write("error.log", output).link("home/.m2/repository", REPOSITORY);
  const { stdout } = await installation.run([
    process.execPath,
    BIN,
    "--json",
    "--explain",
    "error.log",
    "--",
    ...command,
  ]);
  const [first] = JSON.parse(stdout || "{}").explanations ?? [];
  const said = `${first?.message}. ${first?.details.join(" ")} ${first?.advice}`;
  expect(cause.split(" "), said).toContain(first?.cause);
  const fix = first.fixes.find(({ kind }) => kind === "launch");
  expect(fix, said).toBeDefined();
  expect(await installation.run(fix.argv), said).toMatchObject({ works: true });
});
