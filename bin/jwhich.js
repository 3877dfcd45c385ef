#!/usr/bin/env node
const { main, compile } = require("./load.js");

if (require("node:fs").existsSync(main)) compile().runInThisContext()(require);
else {
  console.error("jwhich: It is not built yet. Run npm run build in its folder.");
  process.exitCode = 2;
}
