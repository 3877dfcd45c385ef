#!/usr/bin/env node
try {
  require("../dist/cli/main.js");
} catch (error) {
  if (error.code !== "MODULE_NOT_FOUND" || !error.message.includes("'../dist/cli/main.js'")) throw error;
  console.error("jwhich: It is not built yet. Run npm run build in its folder.");
  process.exitCode = 2;
}
