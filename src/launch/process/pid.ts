// `--pid`: the classpath of a running JVM, in the order that it really has.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { type Launch, type Notice, unmodelled } from "../../classpath/launch.js";
import { ifReadable, JwhichError } from "../../errors.js";
import { homeOf, isJavaHome } from "../../jdk/home.js";
import { type Environment, findOnPath, LOCAL_FILES, statOf } from "../../system/files.js";
import { parseProperties } from "../../system/properties.js";
import { launchFromOptions } from "../command/java-command.js";
import { type JavaOptions, readJavaOptions } from "../command/java-options.js";
import { installationStartedBy, launchInServer } from "../server/server.js";
import { PERF_STRING_LIMIT, readPerfStrings } from "./perf-data.js";
import { inspectJvm, type JvmProcess } from "./proc.js";

const CLASS_PATH_KEY = "java.property.java.class.path";

/** `application` picks one of those that the process serves, if it is a server. */
export function launchFromPid(pid: number, ownEnv: Environment, application?: string): Launch {
  if (!Number.isInteger(pid) || pid < 1) throw new JwhichError("--pid takes a process id, which is a number above 0.");
  const jvm = inspectJvm(pid);
  const notices: Notice[] = [];
  const { options, isTrusted } = optionsOf(jvm, notices);
  const classPath = realClassPath(jvm, isTrusted ? options : undefined, ownEnv);
  if (classPath !== undefined) options.classPath = { value: classPath, expands: false };
  else if (!isTrusted) {
    throw new JwhichError(
      `Process ${pid} shows its classpath neither in its command line nor to jcmd. Give it with -cp.`,
    );
  } else {
    notices.push(
      unmodelled(
        `Process ${pid} does not tell its classpath, so its wildcards and argument files were read anew`,
        "The answer holds unless those have changed since it started.",
      ),
    );
  }
  const server = installationStartedBy(options, jvm);
  if (server === undefined && application !== undefined)
    throw new JwhichError(
      `Process ${pid} is no Tomcat or Jetty, so --pid and ${application} each give a classpath. Use one of them.`,
    );
  const launch = server ? launchInServer(server, application, jvm) : launchFromOptions(options, jvm, jvm.deleted);
  const javaHome = jvm.files.reach(jvm.javaHome);
  if (!isJavaHome(javaHome)) {
    notices.push(
      unmodelled(`The JDK of process ${pid} is gone from ${jvm.javaHome}`, "Name one like it with --java-home."),
    );
  }
  const description = `the running JVM ${pid}${launch.description === null ? "" : `: ${launch.description}`}`;
  return { ...launch, notices: [...launch.notices, ...notices], javaHome, description, startedAt: startOfJvm(jvm) };
}

/** The command line gives what the classpath alone does not: agents, the boot append path, `-jar`. */
function optionsOf(jvm: JvmProcess, notices: Notice[]): { options: JavaOptions; isTrusted: boolean } {
  let cause = "it was not started by the java command";
  if (/(^|\/)java$/.test(jvm.command[0] ?? "")) {
    try {
      return { options: readJavaOptions(jvm.command.slice(1), jvm), isTrusted: true };
    } catch (error) {
      if (!(error instanceof JwhichError)) throw error;
      cause = "an argument file that it was started with is gone or has changed";
    }
  }
  const advice = "Its classpath is shown, but agents, modules and a boot append path would be missed.";
  notices.push(unmodelled(`The options of process ${jvm.pid} are not known: ${cause}`, advice));
  return { options: readJavaOptions([], { ...jvm, env: {} }), isTrusted: false };
}

/** The classpath as the launcher expanded it, from the least intrusive source that has all of it. */
function realClassPath(jvm: JvmProcess, options: JavaOptions | undefined, ownEnv: Environment): string | undefined {
  const recorded = recordedClassPath(jvm);
  if (recorded !== undefined && recorded.length < PERF_STRING_LIMIT) return recorded.toString();
  const agrees = (value: string | undefined): boolean =>
    value !== undefined && (recorded === undefined || Buffer.from(value).subarray(0, recorded.length).equals(recorded));
  const written = options?.readsFiles === false ? (options.classPath?.value ?? "") : undefined;
  if (!written?.includes("*") && agrees(written)) return written;
  // The application can overwrite the property, which the recorded start would give away.
  const current = askJcmd(jvm, ownEnv);
  return agrees(current) ? current : undefined;
}

function perfDataFile({ files, innerPid, startedAt }: JvmProcess): string | undefined {
  const temporary = files.reach("/tmp");
  return (ifReadable(() => fs.readdirSync(temporary)) ?? [])
    .filter((folder) => folder.startsWith("hsperfdata_"))
    .map((folder) => path.join(temporary, folder, innerPid))
    .find((file) => {
      const stats = statOf(file);
      // An older file was left by a killed JVM that had the same id.
      return stats?.isFile() && stats.mtimeMs >= startedAt - 2000;
    });
}

function recordedClassPath(jvm: JvmProcess): Buffer | undefined {
  const file = perfDataFile(jvm);
  const bytes = file === undefined ? undefined : ifReadable(() => fs.readFileSync(file));
  return bytes && readPerfStrings(bytes, [CLASS_PATH_KEY]).get(CLASS_PATH_KEY);
}

/** A start script that unpacks jars and then runs `exec java` makes the process older than its JVM. */
function startOfJvm(jvm: JvmProcess): number {
  const file = perfDataFile(jvm);
  return Math.max(jvm.startedAt, (file && statOf(file)?.birthtimeMs) || 0);
}

/** Runs the user's own jcmd where there is one. Another user's or a container's program is never started. */
function askJcmd(jvm: JvmProcess, env: Environment): string | undefined {
  const isOurs = jvm.files === LOCAL_FILES && statOf(`/proc/${jvm.pid}`)?.uid === statOf("/proc/self")?.uid;
  const java = findOnPath("java", env);
  const homes = [env.JAVA_HOME, java && homeOf(java), isOurs ? jvm.javaHome : undefined];
  const jcmd = homes.map((home) => home && path.join(home, "bin", "jcmd")).find((file) => file && statOf(file));
  if (!jcmd || !jvm.catchesQuit) return undefined;
  const { stdout, status } = spawnSync(jcmd, [String(jvm.pid), "VM.system_properties"], {
    encoding: "utf8",
    env: {},
    timeout: 15_000,
    maxBuffer: 64 * 1024 * 1024,
  });
  return status === 0 ? parseProperties(stdout).get("java.class.path") : undefined;
}
