// Writes a JDK image from the description of its format, for formats that no installed JDK has.
const MULTIPLIER = 0x01000193;

function hash(name, seed = MULTIPLIER) {
  return Buffer.from(name).reduce((value, byte) => Math.imul(value, MULTIPLIER) ^ byte, seed) & 0x7fffffff;
}

const words = (values) => Buffer.from(Int32Array.from(values).buffer);

/** `files` are by their full names, such as `/java.base/p/A.class`. `packages` gives each one's module and flags. */
export function jimage(format, files, packages) {
  const strings = new Map([["", 0]]);
  let stringBytes = 1;
  const string = (text) => {
    if (!strings.has(text)) {
      strings.set(text, stringBytes);
      stringBytes += Buffer.byteLength(text) + 1;
    }
    return strings.get(text);
  };
  const links = Object.entries(packages).map(([name, [module, flags]]) => [
    `/packages/${name}`,
    words([flags, string(module)]),
  ]);
  const all = [...Object.entries(files), ...links];
  // A table in which no two names meet needs no second hash.
  let slots = all.length;
  while (new Set(all.map(([name]) => hash(name) % slots)).size < all.length) slots++;
  const [redirects, offsets] = [Array(slots).fill(0), Array(slots).fill(0)];
  const locations = [0];
  let dataBytes = 0;
  for (const [name, content] of all) {
    const [, module, parent = "", base, extension = ""] = (
      name.startsWith("/packages/") ? /^\/(\w+)\/()(.*)$/ : /^\/([^/]+)\/(?:(.*)\/)?([^/]*?)\.(\w+)$/
    ).exec(name);
    const slot = hash(name) % slots;
    [redirects[slot], offsets[slot]] = [-1 - slot, locations.length];
    const values = {
      1: string(module),
      2: string(parent),
      3: string(base),
      4: string(extension),
      5: dataBytes,
      7: content.length,
    };
    if (parent.startsWith("META-INF/preview")) values[8] = 2;
    for (const [kind, value] of Object.entries(values)) locations.push((kind << 3) | 1, value >> 8, value & 0xff);
    locations.push(0);
    dataBytes += content.length;
  }
  return Buffer.concat([
    words([0xcafedada, format, 0, all.length, slots, locations.length, stringBytes, ...redirects, ...offsets]),
    Buffer.from(locations),
    Buffer.from(`${[...strings.keys()].join("\0")}\0`),
    ...all.map(([, content]) => content),
  ]);
}
