// Runs the command, and then saves its bytecode as the cache.
const { writeFileSync } = require("node:fs");
const { cache, compile } = require("../bin/load.js");

// V8 refuses a cache that was made under other flags than those at its start.
require("node:v8").setFlagsFromString = () => {};
const script = compile();
process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require);
