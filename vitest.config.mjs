import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: ["test/**/*.test.mjs"],
    // Many tests wait for a JVM. These bounds only catch a hang.
    testTimeout: mode === "fuzz" ? 3_600_000 : 120_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    env: { JWHICH_FUZZ: mode === "fuzz" ? "1" : "" },
  },
}));
