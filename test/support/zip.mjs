// Writes archives byte by byte, including the ones that ordinary zip writers refuse to make.
import { crc32, deflateRawSync } from "node:zlib";

/** Little-endian fields, each given as [bytes, value]. */
export function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, size);
    }),
  );
}

function dosStamp(date) {
  const at = new Date(`${date.length === 10 ? `${date}T12:00:00` : date}Z`);
  const day = ((at.getUTCFullYear() - 1980) << 9) | ((at.getUTCMonth() + 1) << 5) | at.getUTCDate();
  return day * 0x10000 + ((at.getUTCHours() << 11) | (at.getUTCMinutes() << 5) | (at.getUTCSeconds() >> 1));
}

/**
 * `entries` is an object from names to contents, or a list of [name, content, options]. Each entry is dated two
 * seconds after the one before, unless `alike`. `shift` is added to every recorded offset.
 */
export function zip(
  entries,
  { date = "2024-05-01", alike = false, shift = 0, zip64 = false, comment = "", count, ...common } = {},
) {
  const list = Array.isArray(entries) ? entries : Object.entries(entries);
  const [body, directory] = [[], []];
  let offset = shift;
  list.forEach(([path, content, own], at) => {
    const { method = 8, flags = 0, level, ...options } = { ...common, ...own };
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = options.packed ?? (method === 8 ? deflateRawSync(data, { level }) : data);
    const isFar = offset >= 0xffffffff;
    const extra = options.extra ?? (isFar ? fields([2, 1], [2, 8], [8, offset]) : Buffer.alloc(0));
    const note = Buffer.from(options.note ?? "");
    const stamp = dosStamp(date) + (alike ? 0 : at % 25);
    const shared = fields(
      [2, 20],
      [2, flags],
      [2, method],
      [4, stamp],
      [4, options.crc ?? crc32(data)],
      [4, packed.length],
      [4, options.size ?? data.length],
      [2, name.length],
    );
    directory.push(
      fields([4, 0x02014b50], [2, 20]),
      shared,
      fields([2, extra.length], [2, note.length], [8, 0], [4, isFar ? 0xffffffff : offset]),
      name,
      extra,
      note,
    );
    body.push(fields([4, 0x04034b50]), shared, fields([2, 0]), name, packed);
    offset += 30 + name.length + packed.length;
  });
  const size = directory.reduce((sum, piece) => sum + piece.length, 0);
  const total = count ?? list.length;
  const end64 = [
    fields([4, 0x06064b50], [8, 44], [2, 45], [2, 45], [8, 0], [8, total], [8, total], [8, size], [8, offset]),
    fields([4, 0x07064b50], [4, 0], [8, offset + size], [4, 1]),
  ];
  const [short, length, start] = zip64 ? [0xffff, 0xffffffff, 0xffffffff] : [total & 0xffff, size, offset];
  const remark = Buffer.from(comment);
  const end = fields([4, 0x06054b50], [4, 0], [2, short], [2, short], [4, length], [4, start], [2, remark.length]);
  return Buffer.concat([...body, ...directory, ...(zip64 ? end64 : []), end, remark]);
}

const u2 = (...values) => Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
const utf8 = (text) => Buffer.concat([Buffer.of(1), u2(Buffer.byteLength(text)), Buffer.from(text)]);

/** A loadable class with no code, whose bytes depend on `tag`. It has a public `int` for each of `fieldNames`. */
export function classFile(
  name,
  { tag = "", major = 52, minor = 0, superclass = "java/lang/Object", fieldNames = [] } = {},
) {
  const pool = [utf8(name), Buffer.of(7, 0, 1), utf8(superclass), Buffer.of(7, 0, 3), utf8(`tag ${tag}`)];
  if (fieldNames.length > 0) pool.push(utf8("I"), ...fieldNames.map(utf8));
  const members = [u2(fieldNames.length), ...fieldNames.map((_, at) => u2(1, 7 + at, 6, 0)), u2(0)];
  return Buffer.concat([
    u2(0xcafe, 0xbabe, minor, major, pool.length + 1),
    ...pool,
    u2(0x21, 2, 4, 0),
    ...members,
    u2(0),
  ]);
}

/** A class whose static `method` calls that of each of some others, or the one that is named after a dot. */
export function callingClass(name, callees = [], method = "main") {
  const pool = [utf8(name), Buffer.of(7, 0, 1), utf8("java/lang/Object"), Buffer.of(7, 0, 3)];
  pool.push(utf8(method), utf8("([Ljava/lang/String;)V"), utf8("Code"));
  const tagged = (tag, ...indexes) => pool.push(Buffer.concat([Buffer.of(tag), u2(...indexes)]));
  const calls = callees.map((callee) => {
    const [owner, called = "main"] = callee.split(".");
    const reference = tagged(10, tagged(7, pool.push(utf8(owner))), tagged(12, pool.push(utf8(called)), 6));
    return Buffer.concat([Buffer.of(0x2a, 0xb8), u2(reference)]); // aload_0, invokestatic
  });
  const code = Buffer.concat([...calls, Buffer.of(0xb1)]);
  return Buffer.concat([
    u2(0xcafe, 0xbabe, 0, 52, pool.length + 1),
    ...pool,
    u2(0x21, 2, 4, 0, 0, 1, 9, 5, 6, 1, 7, 0, code.length + 12, 1, 1, 0, code.length),
    code,
    u2(0, 0, 0),
  ]);
}

/** A class whose `main` has this code, and this content of a StackMapTable. */
export function withMethod(name, { code, stackMap }) {
  const texts = ["main", "([Ljava/lang/String;)V", "Code", "StackMapTable"];
  const pool = [utf8(name), Buffer.of(7, 0, 1), utf8("java/lang/Object"), Buffer.of(7, 0, 3), ...texts.map(utf8)];
  const sized = (bytes) => Buffer.concat([u2(bytes.length >> 16, bytes.length & 0xffff), Buffer.from(bytes)]);
  const inner = stackMap === undefined ? [u2(0)] : [u2(1, 8), sized(stackMap)];
  const attribute = Buffer.concat([u2(8, 0xffff), sized(code), u2(0), ...inner]);
  return Buffer.concat([
    u2(0xcafe, 0xbabe, 0, 52, pool.length + 1),
    ...pool,
    u2(0x21, 2, 4, 0, 0, 1, 9, 5, 6, 1, 7),
    sized(attribute),
    u2(0),
  ]);
}

/**
 * A module-info.class. `requires` are as in a source, such as "static a". `exports` and `opens` are packages, or
 * "PACKAGE to MODULE". `provides` are "SERVICE with CLASS".
 */
export function moduleInfo(name, { requires = [], exports = [], opens = [], uses = [], provides = [], ...more } = {}) {
  const pool = [];
  const text = (value) => pool.push(utf8(value));
  const constant = (tag, value) => pool.push(Buffer.concat([Buffer.of(tag), u2(text(value))]));
  const [module, folder, type] = [19, 20, 7].map(
    (tag) => (value) => constant(tag, tag === 19 ? value : value.replaceAll(".", "/")),
  );
  const table = (items, row) => [items.length, ...items.flatMap(row)];
  const grant = (each) => [folder(each.split(" to ")[0]), 0, ...table(each.split(" to ").slice(1), module)];
  const flagsOf = (each) => (each.includes("static ") ? 0x40 : 0) | (each.includes("transitive ") ? 0x20 : 0);
  const attributes = Object.entries({
    Module: [
      ...[module(name), more.isOpen ? 0x20 : 0, more.version ? text(more.version) : 0],
      ...table(["java.base", ...requires], (each) => [module(each.split(" ").at(-1)), flagsOf(each), 0]),
      ...table(exports, grant),
      ...table(more.isOpen ? [] : opens, grant),
      ...table(uses, type),
      ...table(provides, (each) => [type(each.split(" with ")[0]), 1, type(each.split(" with ")[1])]),
    ],
    ModulePackages: more.packages && table(more.packages, folder),
    ModuleMainClass: more.main && [type(more.main)],
  }).flatMap(([key, values]) => (values ? u2(text(key), 0, values.length * 2, ...values) : []));
  const own = type("module-info");
  return Buffer.concat([
    u2(0xcafe, 0xbabe, 0, more.major ?? 53, pool.length + 1),
    ...pool,
    u2(0x8000, own, 0, 0, 0, 0, attributes.length),
    ...attributes,
  ]);
}
