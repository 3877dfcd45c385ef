// Installs the development dependencies where they are absent, so that each npm script works in a fresh clone.
// `npm install -g` of a git URL needs this too: it runs `prepare` without them.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

export const root = new URL("..", import.meta.url);

if (
  !["esbuild", "postject", "typescript", "vitest"].every((name) => existsSync(new URL(`node_modules/${name}`, root)))
) {
  // An outer npm hands its own settings down through the environment, --dry-run and --omit among them.
  const command =
    "npm ci --global=false --location=project --include=dev --dry-run=false --ignore-scripts --no-audit --no-fund";
  execSync(command, { cwd: root, stdio: ["ignore", 2, 2] });
}
