// Corner cases of the classpath, for any JVM to judge.
import fs from "node:fs";
import { contents, USUAL } from "./world.mjs";
import { classFile, fields, zip } from "./zip.mjs";

export const SCRIPT = '#!/bin/sh\nexec java -jar "$0" "$@"\n';
export const VERSIONED = [
  "p/A.class",
  ...["8", "09", "11", "21", "99"].map((version) => `META-INF/versions/${version}/p/A.class`),
];
export const MULTI = "Multi-Release: true\n";

/** One jar for each variation, and a sound one behind them all. */
function each(w, variations) {
  variations.forEach((options, at) => {
    w.jar(`${at}.jar`, options.names, options);
  });
  w.jar("z.jar");
  return [...variations.keys(), "z"].map((name) => `${name}.jar`).join(":");
}

/** Each gives the classpath, or that with the names to ask for. */
export const CASES = {
  "empty elements, repeats and links": (w) => {
    w.folder(".")
      .jars("a.jar", "b.jar")
      .link("link.jar", "b.jar")
      .link("loop.jar", "loop.jar")
      .link("dangling.jar", "gone");
    fs.linkSync(w.at("a.jar"), w.at("hard.jar"));
    return "loop.jar:dangling.jar:link.jar::a.jar/:./a.jar:hard.jar:b.jar:";
  },
  "links resolve before .., and missing folders collapse as text": (w) => {
    w.jars("real/r.jar", "r.jar", "a.jar", "b.jar").write("real/in/x", "").link("ld", "real/in");
    return "ld/../r.jar:nope/../a.jar:a.jar/../b.jar";
  },
  "nothing in an element is trimmed, unquoted or decoded": (w) => {
    w.jars("a.jar", "s p#?%20é[.jar", "z.jar");
    return `"a.jar":a.jar :~/a.jar:a.jar;z.jar:a.jar!/:s p#?%20é[.jar:file:${w.at("z.jar")}`;
  },
  "wildcards keep directory order and take only jars": (w) => {
    w.jars(
      ...Array.from({ length: 30 }, (_, at) => `lib/${at}.jar`),
      "lib/B.JAR",
      "lib/c.Jar",
      "lib/.jar",
      "lib/x:y.jar",
      "lib/sub/d.jar",
    );
    w.folder("lib/folder.jar").jars("star/a.jar", "star/*", "top.jar");
    return "lib/*.jar:lib/**:lib/*/:lib//*:star/*:none/*:*";
  },
  "manifest references go depth first and pull entries forward": (w) => {
    w.jar("m.jar", USUAL, { manifest: "Class-Path: n.jar b.jar m.jar\n" }).jar("n.jar", USUAL, {
      manifest: "Class-Path: c.jar\tm.jar\n",
    });
    return w.jars("a.jar", "b.jar", "c.jar") && "m.jar:a.jar:b.jar";
  },
  "manifest references name hosts": (w) =>
    w.jars("b.jar", "c.jar").jar("m.jar", USUAL, {
      manifest: `Class-Path: file://localhost${w.at("b.jar")} file://other${w.at("c.jar")}\n`,
    }) && "m.jar",
  "manifest references are URLs": (w) => {
    const absolute = `file:${w.at("a.jar")} url:file:d.jar`;
    w.jar("m.jar", USUAL, {
      manifest: `Class-Path: s%20p.jar p+q.jar q?x.jar lib\\l.jar with/ without e.jar/ lib/.. jar:file:e.jar!/\n  ${absolute}\n`,
    });
    w.jars("s p.jar", "p+q.jar", "q?x.jar", "lib/l.jar", "a.jar", "b.jar", "c.jar", "d.jar", "e.jar")
      .folder("with")
      .folder("without")
      .folder(".");
    return "m.jar";
  },
  "a linked jar's references start beside the target, or beside the link if a manifest named it": (w) => {
    w.jar("real/t.jar", USUAL, { manifest: "Class-Path: sib.jar\n" })
      .jars("real/sib.jar", "links/sib.jar")
      .link("links/t.jar", "../real/t.jar");
    return w.jar("m.jar", USUAL, { manifest: "Class-Path: links/t.jar\n" }) && "m.jar:links/t.jar";
  },
  "an http reference moves its jar to the end": (w) =>
    w.jar("m.jar", USUAL, { manifest: "Class-Path: http://localhost/x.jar b.jar\n" }).jars("b.jar", "y.jar") &&
    "m.jar:y.jar",
  "a repeated header moves its jar to the end": (w) =>
    w.jars("a.jar", "b.jar") &&
    each(w, [
      { manifest: "Class-Path: a.jar\nClass-Path: b.jar\n" },
      { manifest: "X: 1\nX: 2\n" },
      { manifest: `X: 1\nX: 2\n${MULTI}` },
    ]),
  "an unknown scheme drops its jar": (w) =>
    w.jars("b.jar") && each(w, [{ manifest: "Class-Path: C:/x/a.jar b.jar\n" }]),
  "manifest syntax": (w) => {
    w.jars(..."abcdefgé".split("").map((name) => `${name}.jar`));
    const long = (length, end) => `X: ${"x".repeat(length - 3)}${end}`;
    const manifests = [
      "class-PATH: a.j\r ar\r",
      "Class-Path: b.jar\n  c.jar",
      Buffer.from("Class-Path: \xc3\n \xa9.jar\n", "latin1"),
      `${long(511, "\n")}Class-Path: d.jar\n`,
      `${long(512, "\n")}Class-Path: e.jar\n`,
      `${long(511, "\r\n")}Class-Path: e.jar\n`,
      "A: b\n\nName: q\nClass-Path: f.jar\n",
      "\nClass-Path: g.jar\n",
      "\ufeffA: b\nClass-Path: g.jar\n",
      `bad\n${MULTI}`,
      `${MULTI}\nbad\n`,
      "",
    ];
    return each(
      w,
      manifests.map((manifest) => ({ manifest })),
    );
  },
  "a malformed manifest blocks the jar's packaged classes": (w) => [
    each(w, [{ manifest: "garbage\n", names: [...USUAL, "Top.class"] }]),
    [...USUAL, "Top.class"],
  ],
  "the last manifest counts, in any case": (w) =>
    w.jars("a.jar", "b.jar") &&
    each(w, [{ manifest: "Class-Path: a.jar\n", more: [["meta-inf/manifest.mf", "Class-Path: b.jar\n"]] }]),
  "an unreadable manifest drops its jar, and one that is longer than recorded is cut": (w) => {
    const manifest = (options) => ({ more: [["META-INF/MANIFEST.MF", "A: b\nClass-Path: a.jar\n", options]] });
    return (
      w.jars("a.jar") &&
      each(w, [
        manifest({ packed: Buffer.from("\xff\xff\xff", "latin1") }),
        manifest({ size: 5 }),
        manifest({ size: 500 }),
        manifest({ size: 17_000_000 }),
      ])
    );
  },
  "a jar index": (w) => {
    w.jar("ix.jar", ["q/B.class", "u/U.class"]).jars("k.jar");
    const more = [["META-INF/INDEX.LIST", "JarIndex-Version: 1.0\n\n0.jar\np\napp.properties\n\nix.jar\nq\n\n"]];
    return [`${each(w, [{ manifest: "Class-Path: k.jar\n", more }])}:ix.jar`, [...USUAL, "q/B.class", "u/U.class"]];
  },
  "multi-release jars": (w) => {
    const headers = [
      MULTI,
      "multi-release: TRUE\n",
      "Multi-Release: true \n",
      "Multi-Release: tr\n ue\n",
      "Multi-Release: true",
      `A: b\n\nName: x\n${MULTI}`,
    ];
    const names = [
      "p/A.class",
      "META-INF/versions/8/p/A.class",
      "META-INF/versions/9/app.properties",
      "META-INF/versions/9/META-INF/x",
      "META-INF/versions/21/p/New.class",
    ];
    w.folder("d", VERSIONED).write("d/META-INF/MANIFEST.MF", MULTI);
    return [
      `${each(w, [...headers.map((manifest) => ({ manifest, names: VERSIONED })), { manifest: MULTI, names }])}:d`,
      [...USUAL, "META-INF/x", "p/New.class", "META-INF/versions/11/p/A.class"],
    ];
  },
  "prefixes, comments, trailing bytes and zip64": (w) =>
    each(w, [
      { before: SCRIPT },
      { before: SCRIPT, shift: SCRIPT.length },
      { before: SCRIPT, zip64: true },
      { before: SCRIPT, zip64: true, shift: SCRIPT.length },
      { comment: "x".repeat(65_535) },
      { comment: zip([]) },
      { after: Buffer.alloc(65_614) },
      { after: Buffer.alloc(65_615) },
      { before: SCRIPT, after: "junk" },
      { before: SCRIPT, shift: SCRIPT.length, after: "junk" },
      { zip64: true, after: "junk" },
      { before: zip(contents(["app.properties"], "first")), names: ["p/A.class"] },
      { count: 0 },
      { count: 999 },
    ]),
  "one bad entry drops the whole jar": (w) => {
    const extras = [
      fields([2, 7], [2, 9]),
      fields([2, 1], [2, 5], [5, 0]),
      fields([2, 1], [2, 0]),
      fields([2, 0]),
      fields([2, 1], [2, 16], [8, 0], [8, 0]),
    ];
    const odd = [
      { flags: 1 },
      { flags: 0x40 },
      { method: 12 },
      { note: Buffer.of(0xff) },
      ...extras.map((extra) => ({ extra })),
    ];
    return each(w, [
      ...odd.map((options) => ({ more: [["x", "", options]] })),
      { more: [[Buffer.from("caf\xe9", "latin1"), ""]] },
    ]);
  },
  "the last of a repeated name wins, and names are exact": (w) => {
    const odd = ["p\\B.class", "/p/B.class", "./p/B.class", "P/b.class"].map((name) => [name, classFile("p/B")]);
    return [
      each(w, [{ more: [["p/A.class", "not a class"], ...odd] }, { names: ["é/Ü.class"], crc: 1 }]),
      ["p/A.class", "p/B.class", "é/Ü.class"],
    ];
  },
  "the first copy decides even when it cannot load": (w) => {
    const names = ["Wrong", "New", "Preview", "Empty", "Folder", "Dangling", "Damaged", "Trailing", "Text"].map(
      (name) => `p/${name}.class`,
    );
    w.files(
      {
        Wrong: classFile("q/Wrong"),
        New: classFile("p/New", { major: 65 }),
        Preview: classFile("p/Preview", { major: 61, minor: 0xffff }),
      },
      "tmp/",
    );
    for (const name of ["Wrong", "New", "Preview"]) w.write(`d/p/${name}.class`, fs.readFileSync(w.at(`tmp/${name}`)));
    w.write("d/p/Empty.class", "").write("d/p/Folder.class/x", "").link("d/p/Dangling.class", "gone");
    // A constant that nothing uses, and that is not modified UTF-8.
    w.write(
      "d/p/Text.class",
      Buffer.from(classFile("p/Text", { tag: "?" }).toString("latin1").replace("tag ?", "tag \xff"), "latin1"),
    );
    w.write("d/p/Trailing.class", Buffer.concat([classFile("p/Trailing"), Buffer.of(0)]));
    w.jar("a.jar", [], { more: [["p/Damaged.class", classFile("p/Damaged"), { packed: Buffer.of(0xff, 0xff) }]] }).jar(
      "z.jar",
      names,
    );
    return ["d:a.jar:z.jar", names];
  },
  "the JDK owns the packages of its resolved modules": (w) => {
    const classes = [
      "org/w3c/dom/Node",
      "org/w3c/dom/New",
      "org/w3c/New",
      "java/foo/New",
      "sun/nio/ch/New",
      "com/sun/tools/javac/New",
      "sun/jvm/hotspot/HSDB",
    ];
    const more = ["jdk/incubator/vector/Vector", "jdk/nio/zipfs/New", "sun/tools/jcmd/New", "javax/annotation/Nonnull"];
    const names = [
      ...[...classes, ...more].map((name) => `${name}.class`),
      "sun/net/www/content-types.properties",
      "META-INF/services/java.nio.file.spi.FileSystemProvider",
    ];
    return w.jar("x.jar", names) && ["x.jar", names];
  },
};

/** JDK 8 would fetch what these name, and Windows would take it for a share, so they are kept from both. */
export const NAMES_A_HOST = ["manifest references name hosts", "an http reference moves its jar to the end"];
