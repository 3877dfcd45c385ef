// Sets V8 up for a run of a few seconds at most, where its defaults suit a server.
import v8 from "node:v8";

/** An unknown flag makes V8 print a complaint, so these are set only on the releases that are known to have them. */
const KNOWN_TO = /^(11\.3|12\.4|13\.6)\./;

const FLAGS = [
  // Touching fresh memory costs more than collecting a small young generation often, and than doing so alone.
  "--semi-space-growth-factor=1",
  "--no-parallel-scavenge",
  // A loop is soon over, so code that is compiled early beats code that is compiled well.
  "--no-turbo-inlining",
  "--no-turbo-loop-peeling",
  "--no-turbo-loop-variable",
];

export function tuneEngine(): void {
  if (KNOWN_TO.test(process.versions.v8)) v8.setFlagsFromString(FLAGS.join(" "));
}
