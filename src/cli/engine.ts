// Sets V8 up for a run that is over in well under a second, where its defaults suit a server.
import v8 from "node:v8";

/** An unknown flag makes V8 print a complaint, so these are set only on the releases where they were measured. */
const MEASURED_ON = /^(11\.3|12\.4|13\.6)\./;

const FLAGS = [
  // Touching fresh memory costs more than collecting a small young generation often, and than doing so alone.
  "--semi-space-growth-factor=1",
  "--no-parallel-scavenge",
  // A loop is soon over, so code that is compiled early beats code that is compiled well.
  "--no-turbo-inlining",
];

export function favourShortRun(): void {
  if (MEASURED_ON.test(process.versions.v8)) v8.setFlagsFromString(FLAGS.join(" "));
}
