// The structures that work on bytes, each held to the plain code on strings that it stands in for.
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packageOf, packagesOf } from "../../src/classfile/class-names.ts";
import { Symbols } from "../../src/classfile/symbols.ts";
import { Archive } from "../../src/containers/archive.ts";
import { FileBytes, reloadable } from "../../src/containers/bytes.ts";
import { viewOf } from "../../src/containers/name-bytes.ts";
import { Zip } from "../../src/containers/zip.ts";
import { NameIndex } from "../../src/indexer/name-index.ts";
import { PackageIndex } from "../../src/indexer/package-index.ts";
import { groupBy } from "../../src/system/collections.ts";
import { PairMap } from "../../src/system/pair-map.ts";
import { WordSearch } from "../../src/system/word-search.ts";
import { SETTINGS } from "../support/properties.mjs";
import { World } from "../support/world.mjs";
import { zip } from "../support/zip.mjs";

const FEWER = { ...SETTINGS, numRuns: SETTINGS.numRuns / 5 };
const name = fc
  .tuple(
    fc.array(fc.constantFrom("a/", "b/", "long-folder/", "é/"), { maxLength: 3 }),
    fc.constantFrom("A.class", "Longer.name.class", "x", "y/"),
  )
  .map(([folders, file]) => folders.join("") + file);
const archive = fc.array(fc.tuple(name, fc.constantFrom("one", "two")), { maxLength: 12 });

function entryOf(files, at, view) {
  const bytes = zip(files, { method: 0 });
  const opened = new Zip(
    reloadable(bytes.length, () => bytes),
    `${at}.jar`,
  );
  return { location: at, container: new Archive(opened, view) };
}

test("the indexes give each name's copies, whether they agree, and the package of its first", () => {
  const holds = (archives) => {
    const index = new NameIndex(archives.map((files, at) => entryOf(files, at)));
    const files = archives.flatMap((each, owner) =>
      [...new Map(each)].map(([path, content]) => ({ path, content, owner })),
    );
    const expected = groupBy(
      files.filter(({ path }) => !path.endsWith("/")),
      ({ path }) => path,
    );
    const found = [];
    for (const { folder, owner, from, to } of new PackageIndex(index).runs) {
      for (let file = from; file < to; file++) {
        if (!index.isFirst(file)) continue;
        const path = index.nameOf(file);
        const owners = index.copiesOf(path).map(({ location }) => location);
        found.push([path, folder, owner, owners, index.hasOneChecksum(file)]);
      }
    }
    expect(found).toEqual(
      Array.from(expected, ([path, copies]) => [
        path,
        packageOf(path),
        copies[0].owner,
        copies.map(({ owner }) => owner),
        new Set(copies.map(({ content }) => content)).size === 1,
      ]),
    );
  };
  fc.assert(fc.property(fc.array(archive, { maxLength: 4 }), holds), FEWER);
});

test("an archive lists just what it finds, from an inner root or with versions", () => {
  const prefix = fc.constantFrom("", "a/", "META-INF/versions/9/", "META-INF/versions/11/", "META-INF/versions/21/");
  const views = fc.constantFrom({ release: 17 }, { root: "a/" }, { release: 9, offers: (path) => path.includes("b") });
  const holds = (files, view) => {
    const { container } = entryOf(
      files.map(([start, path]) => [start + path, ""]),
      0,
      view,
    );
    const index = new NameIndex([{ container }]);
    for (const path of files.flatMap(([start, plain]) => [plain, start + plain])) {
      const found = container.find(path);
      if (!path.startsWith("META-INF/"))
        expect(index.copiesOf(path)[0]?.resource.path).toBe(found?.isFolder ? undefined : found?.path);
    }
  };
  const file = name.filter((path) => !path.endsWith("/"));
  fc.assert(fc.property(fc.array(fc.tuple(prefix, file), { maxLength: 12 }), views, holds), FEWER);
});

test("the packages of some names are each name's package", () => {
  const holds = (names) => {
    expect(packagesOf(names.map((path) => ({ name: path })))).toEqual(new Set(names.map(packageOf)));
  };
  fc.assert(fc.property(fc.array(name), holds), SETTINGS);
});

test("a symbol stands for one text, however it is given and however large the table grows", () => {
  const symbols = Symbols.forFiles(1);
  const known = new Map();
  const unit = fc.constantFrom(..."(ab/;", "\0", "ÿ", "\ud800", "\udc00", "\ufffd");
  const holds = (text) => {
    const symbol = symbols.of(text);
    const bytes = Buffer.from(text);
    expect([
      symbols.text(symbol),
      symbols.isMethodDescriptor(symbol),
      symbols.ofBytes(viewOf(bytes), 0, bytes.length),
    ]).toEqual([text, text.startsWith("("), bytes.length === text.length ? symbol : undefined]);
    known.set(text, symbol);
  };
  fc.assert(fc.property(fc.string({ unit, maxLength: 20 }), holds), SETTINGS);
  expect([...known.keys()].map((text) => symbols.of(text))).toEqual([...known.values()]);
});

test("a file that is read ahead gives the bytes that were asked for", () => {
  const content = Buffer.from(Int32Array.from({ length: 40_000 }, (_, at) => Math.imul(at, 0x9e3779b1)).buffer);
  const file = new World().write("file", content).at("file");
  const step = fc.record({ skip: fc.integer({ min: -9000, max: 20_000 }), length: fc.nat(20_000), closes: fc.nat(20) });
  const holds = (steps) => {
    const bytes = new FileBytes(file, fs.statSync(file));
    let position = 0;
    const reads = steps.map(({ skip, length, closes }) => {
      if (closes === 7) bytes.close();
      const start = Math.abs(position + skip) % content.length;
      position = Math.min(start + length, content.length);
      return [bytes.read(start, position - start), content.subarray(start, position)];
    });
    bytes.close();
    return reads.every(([got, wanted]) => got.equals(wanted));
  };
  fc.assert(fc.property(fc.array(step, { minLength: 8, maxLength: 40 }), holds), FEWER);
});

test("a map of pairs gives what was last set, however large it grows", () => {
  const [map, plain] = [new PairMap(), new Map()];
  const holds = (changes) => {
    for (const [first, second, value] of changes) {
      expect(map.get(first, second)).toBe(plain.get(`${first} ${second}`) ?? 0);
      map.set(first, second, value);
      plain.set(`${first} ${second}`, value);
    }
  };
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 90 }), fc.nat(90), fc.integer()), { minLength: 10 }),
      holds,
    ),
    SETTINGS,
  );
  expect(plain.size).toBeGreaterThan(1024);
});

test("a search for many words finds each wherever it stands", () => {
  const words = ["NoSuchMethod", "Method not found", "Verify", "aaaaaaa", "找不到主类"];
  const piece = fc.constantFrom(...words, "a", "No", " ", "Method", "\n");
  const holds = (pieces, sample) => {
    const bytes = Buffer.from(new TextEncoder().encode(pieces.join("")).buffer);
    const starts = words.flatMap((word) => [...bytes.keys()].filter((at) => bytes.indexOf(word, at) === at));
    const found = new WordSearch(words, sample ? bytes : Buffer.alloc(0)).findAll(bytes);
    expect(found.sort()).toEqual(starts.sort());
  };
  fc.assert(fc.property(fc.array(piece), fc.boolean(), holds), FEWER);
});
