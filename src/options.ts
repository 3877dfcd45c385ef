// What a caller can say, to the command and to the library alike. Each option matches the flag of the same name.
import type { Severity } from "./report.js";

/** At most one of the sources may be set. With none, it is `CLASSPATH`, the configuration's `classPath`, or else `.`. */
export interface Options {
  /** Source: one string as `java -cp` takes it, or its elements. */
  classPath?: string | readonly string[];
  /** Source: a file that holds a classpath. */
  cpFile?: string;
  /** Source: a plain jar, a Spring Boot archive or a WAR, packed or unpacked. */
  jar?: string;
  /** Source: a whole `java` or `javac` command line. It is read, never run. */
  command?: readonly string[];
  /** Source: a running JVM. */
  pid?: number;
  /** Source: a Maven or Gradle project. This one runs the project's build code. */
  project?: string;
  /** Source: a folder whose archives are searched in no order. */
  scan?: string;
  /** Source: jars and folders in order. A folder of jars stands for them all, and one application alone for `jar`. */
  paths?: readonly string[];

  /** The Tomcat or Jetty that runs the WAR of `jar`. Alone, it stands for the one application that it has deployed. */
  server?: string;

  /** These are written as for `java`. `mainModule` is its `-m`. */
  modulePath?: string;
  mainModule?: string;
  upgradeModulePath?: string;
  limitModules?: string;
  addModules?: readonly string[];
  patchModules?: readonly string[];
  addReads?: readonly string[];
  addExports?: readonly string[];
  addOpens?: readonly string[];

  scope?: "compile" | "runtime" | "test";
  module?: string;
  /** False asks the build tool without compiling. */
  build?: boolean;
  buildArgs?: readonly string[];
  /** In seconds. */
  buildTimeout?: number;

  javaHome?: string;
  /** False leaves the JDK's classes out. */
  jdk?: boolean;
  release?: number;

  /** Further folders in which to look for jars that would help. False keeps to the classpath and the command. */
  search?: readonly string[] | false;

  /** A configuration file, or false for none. The default is the nearest `jwhich.json`. */
  config?: string | false;
  /** NAME patterns to ignore. */
  ignore?: readonly string[];
  failOn?: Severity | "never";

  cwd?: string;
  env?: Readonly<Record<string, string | undefined>>;
  /** Stops a build tool that `project` has started. */
  signal?: AbortSignal;
  /** Called often during long work. */
  onProgress?: (step: string, done?: number, total?: number) => void;
}

export interface CheckOptions extends Options {
  /** With none of these four set, `dupes` is checked. `start` fails only for what will stop the program. */
  start?: boolean;
  dupes?: boolean;
  stale?: boolean;
  linkage?: boolean;
  /** Narrows the checks to these NAMEs. */
  names?: readonly string[];
  /** Keeps `start`, `stale` and `linkage` to the code that these TARGETs reach. */
  from?: readonly string[];
  sourcePath?: string | readonly string[];
  /** Trusts equal checksums, and compares no APIs. */
  quick?: boolean;
  /** Lists the repeated files that never raise a finding, reads the classes that nothing reaches, and gives every source that is needed. */
  all?: boolean;
  baseline?: string;
  updateBaseline?: boolean;
}

export interface DependencyOptions extends Options {
  transitive?: boolean;
  sourcePath?: string | readonly string[];
}
