// Compiles the command, with a cache of V8's bytecode that the build made. The cache holds nothing of the user's.
const fs = require("node:fs");
const { Script } = require("node:vm");

const main = `${__dirname}/../dist/cli/main.js`;

/**
 * The bytecode of the checks that read code would cost a look-up more than it gains, so those have a cache of their
 * own. This only guesses at the question, and a wrong guess costs some milliseconds.
 */
function readsCode(words) {
  const own = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  if (own.some((word) => /^--(start|linkage|explain|compare|snapshot)(=|$)/.test(word))) return true;
  // With no name and no other question, it is the start check.
  return own.every((word) => /^--(?!dupes)|^\.$|\.[jw]ar$/.test(word));
}

const kind = readsCode(process.argv.slice(2)) ? "code" : "names";
/** Bytecode suits one build of Node alone. Any other finds no cache, and compiles as usual. */
const cache = `${main}.${kind}.${process.version}-${process.platform}-${process.arch}.cache`;

function compile() {
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  return new Script(fs.readFileSync(main, "latin1"), { filename: "jwhich/dist/cli/main.js", cachedData });
}

module.exports = { main, cache, compile };
