// From a launch to its classes: the JDK, the modules and the entries.

import path from "node:path";
import type { Element, Launch, Notice, Surroundings } from "../classpath/launch.js";
import { classPathElements, unmodelled } from "../classpath/launch.js";
import { ClassSpace } from "../indexer/class-space.js";
import type { Jdk } from "../jdk/jdk.js";
import { locateJdk, openJdk, UnreadJdk } from "../jdk/locate.js";
import type { CheckOptions } from "../options.js";
import { canonicalPath } from "../system/files.js";

/** How a question reads the entries. */
export interface Reading {
  /** Entries that the question needs, put first unless the classpath has them. */
  needs?: Element[];
  /** False where it asks for a few names, and need not list every entry. */
  listsAll?: boolean;
  /** Whether folders are listed only to help with a miss. */
  glances?(launch: Launch): boolean;
}

type Settings = CheckOptions & Pick<Surroundings, "cwd" | "env">;

export async function openSpace(given: Launch, settings: Settings, reading: Reading): Promise<ClassSpace> {
  const { cwd, env, onProgress } = settings;
  const { needs = [], listsAll = true, glances } = reading;
  const { jdk, feature, notice } = await jdkFor(given, settings);
  const launch = notice === undefined ? given : { ...given, notices: [...given.notices, notice] };
  const release = settings.release ?? launch.compilation?.release ?? feature;
  const layering = launch.modules && (await import("../modules/layered.js")).layered;
  const open = (each: Launch): ClassSpace =>
    ClassSpace.open(
      each,
      { jdk, release, cwd, env, progress: onProgress },
      { listsAll, glances: glances?.(launch) === true, layering },
    );
  // javac writes the classes that --stale looks for to a folder that need not be on its classpath.
  const output = settings.stale && launch.compilation?.output;
  const compiled = output
    ? [{ ...classPathElements([output])[0], path: canonicalPath(path.resolve(cwd, output)), optional: true }]
    : [];
  const space = open(launch);
  const absent = [...compiled, ...needs].filter(
    ({ path }) => !space.classpath.entries.some(({ location }) => location === path),
  );
  return absent.length === 0 ? space : open({ ...launch, elements: [...absent, ...launch.elements] });
}

async function jdkFor(launch: Launch, settings: Settings): Promise<{ jdk?: Jdk; feature?: number; notice?: Notice }> {
  const { cwd, javaHome } = settings;
  const { shellPath } = launch;
  // A scan asks which archives hold a name, and the JDK is none of them.
  if (settings.jdk === false || (!launch.ordered && javaHome === undefined)) return {};
  const env = shellPath === undefined ? settings.env : { ...settings.env, PATH: shellPath };
  const { home, shim } = await locateJdk({
    given: javaHome,
    launched: launch.javaHome,
    isByShell: shellPath !== undefined,
    env,
    cwd,
  });
  if (shim !== undefined) {
    const message = `${shim} only stands in for java, and nothing says which JDK it starts`;
    return {
      notice: {
        ...unmodelled(message, "Name the JDK with --java-home, or its release with --release."),
        hidesRelease: true,
      },
    };
  }
  const jdk = home === undefined ? undefined : openJdk(home, launch.enablePreview);
  const { target = 0 } = launch;
  if (javaHome === undefined && target > (jdk?.feature ?? target)) {
    const message = `The build compiles for Java ${target}, so the classes of Java ${jdk?.feature} were left out`;
    return { feature: target, notice: unmodelled(message, `Name a JDK ${target} with --java-home.`) };
  }
  if (!(jdk instanceof UnreadJdk)) return { jdk, feature: jdk?.feature };
  const notice = unmodelled(
    `The classes of the JDK ${jdk.home} were left out: ${jdk.cause}`,
    "The answer holds for names that the JDK does not have. --java-home names another JDK.",
  );
  return { feature: jdk.feature, notice: { ...notice, hidesRelease: jdk.feature === undefined } };
}
