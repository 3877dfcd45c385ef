import { expect, test } from "vitest";
import { contents, copiesOf, rulesOf, World } from "../support/world.mjs";
import { classFile, zip } from "../support/zip.mjs";

const inner = (tag) => zip(contents(["p/A.class"], tag));

test("a scan finds a class in every kind of archive, nested ones too, and names no winner", () => {
  const war = zip([["WEB-INF/lib/l.jar", inner("l")], ...contents(["WEB-INF/classes/p/A.class"], "w")]);
  const world = new World()
    .jars("d/a.jar", "d/deep/b.ZIP", "d/ignored.txt")
    .link("d/deep/loop", "..")
    .link("d/same.jar", "a.jar");
  world
    .write("d/e.ear", zip({ "w.war": war }))
    .write("d/x.aar", zip({ "classes.jar": inner("x") }))
    .write("d/bad.jar", "<html>");
  world.jar("d/m.jmod", [], { before: "JM\x01\x00", more: [["classes/p/A.class", classFile("p/A")]] });
  const report = world.json("A --scan d");
  const places = [
    "a.jar",
    "deep/b.ZIP",
    "e.ear!/w.war!/WEB-INF/classes",
    "e.ear!/w.war!/WEB-INF/lib/l.jar",
    "m.jmod!/classes",
    "x.aar!/classes.jar",
  ];
  expect(copiesOf(report)).toEqual(places.map((place) => `unordered d/${place}`));
  expect([report.status, rulesOf(report)]).toEqual([0, ["error unreadable-entry"]]);
  expect(world.json("--dupes --scan d").findings.every(({ winner }) => winner === undefined)).toBe(true);
  expect(world.run("p.Absent --scan d").status).toBe(1);
});

test("a folder without archives is refused", () => {
  expect(new World().folder("d").refusal("p.A --scan d")).toContain("For a folder of classes, use -cp");
});
