// The releases that lie in the repositories of this machine. All the classpaths of a question share what is read.

import { guessCoordinates } from "../classpath/artifact.js";
import type { OpenEntry } from "../classpath/entry.js";
import { openZip } from "../classpath/open-entry.js";
import { type Pom, type PomDependency, PomReader, readPomFile } from "../classpath/pom.js";
import { fileIn, folderOf, groupsByName, type Release, type Repository } from "../classpath/repositories.js";
import type { Zip } from "../containers/zip.js";
import { ifReadable } from "../errors.js";
import { memoised, remembered, unique } from "../system/collections.js";
import { namesIn, statOf } from "../system/files.js";
import { compareVersions } from "../system/version-order.js";

export type Wanted = Pick<PomDependency, "group" | "name" | "version">;

/** The usual names of the BOM that a project publishes with each release. */
const BOM_NAME = /-(bom|dependencies)$/;

const keyOf = ({ group, name, version }: Wanted): string => `${group}:${name}:${version}`;

export class LocalReleases {
  readonly reader = new PomReader((group, name, version) => readPomFile(this.pomFileOf({ group, name, version })));
  private readonly poms = new Map<string, Pom | undefined>();
  private readonly jars = new Map<string, Zip | undefined>();
  private readonly withClasses = new Map<string, boolean>();
  private readonly groups = memoised(groupsByName);
  private readonly namesIn = memoised(namesIn);

  /** The list of repositories may still grow. */
  constructor(readonly repositories: Repository[]) {}

  pomOf(wanted: Wanted): Pom | undefined {
    return remembered(this.poms, keyOf(wanted), () => this.reader.ofRelease(wanted));
  }

  /** The BOMs that came out with a release. */
  bomsOf({ group, version }: Omit<Release, "name">): Pom[] {
    return this.bomNamesOf(group).flatMap((name) => this.pomOf({ group, name, version }) ?? []);
  }

  /** The jar of a release, if a repository has it. Without a version, the newest that is there. */
  jarOf({ group, name, version }: Wanted): Zip | undefined {
    return remembered(this.jars, keyOf({ group, name, version }), () => {
      const [file] = this.repositories.flatMap((repository) => {
        const versions = version
          ? [version]
          : this.namesIn(folderOf(repository, group, name))
              .toSorted(compareVersions)
              .reverse();
        return versions.flatMap((each) => fileIn(repository, { group, name, version: each }, "jar") ?? []);
      });
      return file === undefined ? undefined : ifReadable(() => openZip(file, file));
    });
  }

  /** Gradle resolves some artifacts to no jar of their own, as it does the common part of a Kotlin library. */
  hasClasses(wanted: Wanted): boolean {
    const { group, name } = wanted;
    const isMetadata = (repository: Repository): boolean =>
      !repository.splitsGroup &&
      this.namesIn(folderOf(repository, group, name)).some((version) =>
        fileIn(repository, { group, name, version }, "module"),
      );
    return remembered(this.withClasses, keyOf(wanted), () => {
      if (this.pomOf(wanted)?.hasClasses === false) return false;
      return !this.repositories.some(isMetadata) || this.jarOf({ group, name, version: undefined }) !== undefined;
    });
  }

  /** For a copy that tells no group: a repository has a jar of its name and its size. */
  groupOf({ location, zip }: OpenEntry): string | undefined {
    const { name, version } = guessCoordinates(location);
    if (version === undefined) return undefined;
    for (const repository of this.repositories)
      for (const group of this.groups(repository).get(name) ?? []) {
        const jar = fileIn(repository, { group, name, version }, "jar");
        if (jar !== undefined && statOf(jar)?.size === zip?.bytes.size) return group;
      }
    return undefined;
  }

  private readonly bomNamesOf = memoised((group: string): string[] => {
    const names = this.repositories.flatMap((repository) => namesIn(folderOf(repository, group)));
    return unique(names.filter((name) => BOM_NAME.test(name)));
  });

  private pomFileOf(release: Release): string | undefined {
    for (const repository of this.repositories) {
      const file = fileIn(repository, release, "pom");
      if (file !== undefined) return file;
    }
    return undefined;
  }
}
