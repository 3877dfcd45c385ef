import fs from "node:fs";
import zlib from "node:zlib";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { ROOT, rulesOf, World } from "../support/world.mjs";

function recorded() {
  const world = new World()
    .jar("a-1.jar", ["p/A.class"], { more: [["db.properties", "password=first-secret"]] })
    .jar("b-1.jar", ["p/A.class"], { more: [["db.properties", "password=second-secret"]] });
  const result = world.run("--snapshot old.json a-1.jar b-1.jar", { env: { TOKEN: "third-secret" } });
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("Recorded 2 entries and 1 finding") });
  return world;
}

test("a snapshot fits its schema, and holds no content of a file and no variable", () => {
  const text = recorded().read("old.json");
  const stored = JSON.parse(text);
  const ajv = new Ajv({ allowUnionTypes: true });
  const schema = JSON.parse(fs.readFileSync(`${ROOT}/schemas/snapshot.schema.json`, "utf8"));
  expect(ajv.validate(schema, stored), ajv.errorsText()).toBe(true);
  const unpacked = [stored.findings, ...stored.entries.map(({ names }) => names)]
    .map((field) => zlib.inflateSync(Buffer.from(field, "base64")))
    .join();
  expect(unpacked).toContain("db.properties");
  expect(text + unpacked).not.toContain("secret");
});

test("a snapshot stands in for a classpath that is gone, on either side", () => {
  const world = recorded().jar("b-2.jar", ["p/A.class", "p/B.class"]);
  world.run("--snapshot new.json a-1.jar b-2.jar");
  world.remove("b-1.jar");
  for (const next of ["a-1.jar:b-2.jar", "new.json"]) {
    expect(world.json(`--compare old.json ${next}`)).toMatchObject({
      status: 0,
      findings: [],
      changes: [{ kind: "version", before: "b-1.jar", after: "b-2.jar" }],
    });
  }
  expect(rulesOf(world.json("--compare a-1.jar old.json"))).toEqual(["error different-classes"]);
});

test("a snapshot of format 1 opens, and goes on accepting what it recorded", () => {
  const world = new World().jars("a-1.jar", "b-1.jar");
  expect(world.json(`--compare ${ROOT}/fixtures/snapshot-1.json a-1.jar:b-1.jar --no-jdk`)).toMatchObject({
    status: 0,
    findings: [],
    changes: [],
  });
});

test.each([
  ["cut short", (text) => text.slice(0, -40), "is damaged: it is not valid JSON"],
  ["edited", (text) => text.replace("b-1.jar", "c-1.jar"), "is damaged: it does not match its checksum"],
  ["without its entries", (text) => text.replace('"entries"', '"others"'), "is damaged: a field is missing"],
  ["newer", (text) => text.replace('"formatVersion": 1', '"formatVersion": 2'), "has the newer format 2"],
  ["some other JSON", () => "{}", "is no snapshot"],
])("a snapshot that is %s is refused with the cause", (_, change, cause) => {
  const world = recorded();
  world.write("old.json", change(world.read("old.json")));
  expect(world.refusal("--compare old.json a-1.jar")).toContain(`old.json ${cause}`);
});

test.each([
  [
    "reordered",
    (text) =>
      JSON.stringify(
        Object.fromEntries(
          Object.entries(JSON.parse(text)).sort(
            ([a], [b]) => Number(b === "format") - Number(a === "format") || (a < b ? -1 : 1),
          ),
        ),
      ),
  ],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("a snapshot that has become %s on its way still opens, and can be replaced", (_, change) => {
  const world = recorded();
  world.write("old.json", change(world.read("old.json")));
  expect(world.json("--compare old.json a-1.jar:b-1.jar")).toMatchObject({ status: 0, changes: [] });
  expect(world.run("--snapshot old.json a-1.jar").status).toBe(0);
});

test("a snapshot is written whole or not at all, and never over another kind of file", () => {
  const world = recorded();
  const [before, jar] = [world.read("old.json"), world.bytes("a-1.jar")];
  expect(world.run("--snapshot old.json -cp none.jar").status).toBe(2);
  expect(world.refusal("--snapshot a-1.jar b-1.jar")).toContain("a-1.jar is something else");
  expect([world.read("old.json"), world.bytes("a-1.jar")]).toEqual([before, jar]);
  expect(world.list(".")).toEqual(["a-1.jar", "b-1.jar", "old.json"]);
});
