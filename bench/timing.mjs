// Runs whole processes in interleaved rounds, and keeps their times and their peak memory.
import { spawnSync } from "node:child_process";
import fs from "node:fs";

const GNU_TIME = "/usr/bin/time";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export class Timing {
  commands = new Map();
  times = new Map();
  megabytes = new Map();

  constructor(settings) {
    this.settings = settings;
  }

  /** `more` may give another folder and environment, and the exit statuses that are expected beside 0 and 1. */
  add(label, command, more = {}) {
    this.commands.set(label, [command, more]);
  }

  run([command, ...words], { statuses = [], ...more } = {}) {
    const start = performance.now();
    const options = { ...this.settings, ...more, encoding: "utf8", maxBuffer: 1 << 28 };
    const { status, stdout, stderr } = spawnSync(command, words, options);
    if (status !== 0 && !([1, ...statuses].includes(status) && stdout !== ""))
      throw new Error(`${command} exited ${status}: ${stderr}`);
    return { milliseconds: performance.now() - start, stdout, stderr };
  }

  /** A first round warms the file cache, and measures memory. */
  measure(rounds) {
    const canMeasure = process.platform === "linux" && fs.existsSync(GNU_TIME);
    for (const [label, [command, more]] of this.commands) {
      const { stderr } = this.run(canMeasure ? [GNU_TIME, "-f", "%M", ...command] : command, more);
      if (canMeasure) this.megabytes.set(label, Math.round((Number(stderr.trim().split("\n").at(-1)) * 1024) / 1e6));
      this.times.set(label, []);
    }
    for (let round = 0; round < rounds; round++)
      for (const [label, [command, more]] of this.commands)
        this.times.get(label).push(this.run(command, more).milliseconds);
  }

  medianOf(label) {
    return median(this.times.get(label));
  }
}
