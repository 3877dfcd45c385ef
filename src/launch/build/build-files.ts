// Tells a project's folder by its build files, without running anything.
import path from "node:path";
import { statOf } from "../../system/files.js";

const BUILD_FILES = [
  ["pom.xml", "maven"],
  ["build.gradle", "gradle"],
  ["build.gradle.kts", "gradle"],
  ["settings.gradle", "gradle"],
  ["settings.gradle.kts", "gradle"],
] as const;

export const GRADLE_SETTINGS = ["settings.gradle", "settings.gradle.kts"];

export const TOOL_NAMES = { maven: "Maven", gradle: "Gradle" };

/** `file` narrows it to one build file. */
export function buildToolOf(folder: string, file?: string): "maven" | "gradle" | undefined {
  return BUILD_FILES.find(([name]) => (file ?? name) === name && statOf(path.join(folder, name)) !== undefined)?.[1];
}
