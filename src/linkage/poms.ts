// Finds the POM of an entry wherever it lies: beside the jar, in a repository, or inside the jar.

import path from "node:path";
import type { OpenEntry } from "../classpath/entry.js";
import { type Pom, readPomFile } from "../classpath/pom.js";
import { MOST_POM_BYTES, readPom } from "../classpath/pom-text.js";
import { type Repository, repositoriesOf, repositoryAround } from "../classpath/repositories.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { memoised, remembered } from "../system/collections.js";
import { pathWithin } from "../system/platform.js";
import { LocalReleases } from "./local-releases.js";

/** What the classpaths of one question share. */
interface Known {
  /** The repository that each entry lies in, by its location. */
  homes: Map<string, Repository | undefined>;
  /** By the roots of their repositories. */
  releases: Map<string, LocalReleases>;
  /** By an entry's location, and what was asked of it. */
  poms: Map<string, Pom | undefined>;
}

const KNOWN = new WeakMap<ClassSpace["opened"], Known>();

export class Poms {
  private readonly known: Known;

  constructor(private readonly space: ClassSpace) {
    this.known = KNOWN.get(space.opened) ?? { homes: new Map(), releases: new Map(), poms: new Map() };
    KNOWN.set(space.opened, this.known);
  }

  readonly of = memoised((entry: OpenEntry) => (entry.zip ? this.ofArchive(entry) : this.ofOutputFolder(entry)));

  /** In the repositories that the entries lie in, and then in the user's own. */
  readonly releases = memoised((): LocalReleases => {
    const { space, known } = this;
    const homeOf = (entry: OpenEntry): Repository | undefined => {
      const group = space.artifactOf(entry)?.group;
      return group ? repositoryAround(entry.location, group) : undefined;
    };
    const homes = space.entries.flatMap((entry) => remembered(known.homes, entry.location, () => homeOf(entry)) ?? []);
    const byRoot = new Map([...homes, ...repositoriesOf(space.env)].map((each) => [each.root, each]));
    return remembered(
      known.releases,
      [...byRoot.keys()].sort().join("\0"),
      () => new LocalReleases([...byRoot.values()]),
    );
  });

  /** Whether a repository has the POM of an entry, and so most likely those of the libraries that bring it in. */
  isInRepository(entry: OpenEntry): boolean {
    return this.published(entry) !== undefined;
  }

  /** That of a library which a fat jar has bundled. */
  inside(entry: OpenEntry, group: string, name: string): Pom | undefined {
    return remembered(this.known.poms, `${entry.location}\0${group}:${name}`, () => {
      const resource = entry.container.find(`META-INF/maven/${group}/${name}/pom.xml`);
      return resource && this.releases().reader.parse(ifReadable(() => resource.read(MOST_POM_BYTES)));
    });
  }

  /** One that was published comes first, since the one inside a shaded jar still lists what has been bundled. */
  private ofArchive(entry: OpenEntry): Pom | undefined {
    const { group, name = "" } = this.space.artifactOf(entry) ?? {};
    return this.published(entry) ?? (group === undefined ? undefined : this.inside(entry, group, name));
  }

  private published(entry: OpenEntry): Pom | undefined {
    return remembered(this.known.poms, `${entry.location}\0${entry.own}`, () => {
      const { group, name = "", version } = this.space.artifactOf(entry) ?? {};
      const beside = readPomFile(entry.location.replace(/\.\w+$/, ".pom"));
      if (beside !== undefined && group === undefined) this.addRepositoryOf(entry, beside);
      // What the user has built may differ from the last one that they installed.
      if (beside !== undefined || entry.own) return beside && this.releases().reader.parse(beside);
      const found = group ?? this.releases().groupOf(entry);
      return found === undefined ? undefined : this.releases().pomOf({ group: found, name, version });
    });
  }

  /** A repository with a name of its own is known by the group in a POM. */
  private addRepositoryOf({ location }: OpenEntry, pom: Buffer): void {
    const { repositories } = this.releases();
    const { group, parent } = readPom(pom) ?? {};
    const repository = repositoryAround(location, group ?? parent?.group ?? "");
    if (repository !== undefined && !repositories.some(({ root }) => root === repository.root))
      repositories.push(repository);
  }

  private ofOutputFolder({ location }: OpenEntry): Pom | undefined {
    const { build } = this.space.launch;
    const isOutput = build?.tool === "maven" && pathWithin(path.dirname(build.file), location) !== undefined;
    return isOutput ? this.releases().reader.parse(readPomFile(build.file)) : undefined;
  }
}
