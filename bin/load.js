// Compiles the command, with the cache of V8's bytecode that the build made. The cache holds nothing of the user's.
const fs = require("node:fs");
const { Script } = require("node:vm");

const main = `${__dirname}/../dist/cli/main.js`;
/** Bytecode suits one build of Node alone. Any other finds no cache, and compiles as usual. */
const cache = `${main}.${process.version}-${process.platform}-${process.arch}.cache`;

function compile() {
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  return new Script(fs.readFileSync(main, "latin1"), { filename: "jwhich/dist/cli/main.js", cachedData });
}

module.exports = { main, cache, compile };
