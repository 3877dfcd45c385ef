#!/usr/bin/env node
try {
  require("../dist/cli.js");
} catch (error) {
  if (error.code !== "MODULE_NOT_FOUND" || !error.message.includes("'../dist/cli.js'")) throw error;
  console.error("jwhich: It is not built yet. Run npm run build in its folder.");
  process.exitCode = 2;
}
