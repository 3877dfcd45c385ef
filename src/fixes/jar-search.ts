// Where a jar or a folder that would help lies, nearest first. The search is bounded by counts.

import path from "node:path";
import { packageOf } from "../classfile/class-names.js";
import { artifactOf, COORDINATE, type Coordinates, guessCoordinates } from "../classpath/artifact.js";
import type { OpenEntry } from "../classpath/entry.js";
import { isMultiRelease, readManifest } from "../classpath/manifest.js";
import { coordinatesIn, folderOf, type Repository, repositoriesOf } from "../classpath/repositories.js";
import { Archive } from "../containers/archive.js";
import type { Container } from "../containers/container.js";
import { Folder } from "../containers/folder.js";
import type { Zip } from "../containers/zip.js";
import { ifReadable, JwhichError } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { likeness } from "../linkage/likeness.js";
import { moduleNameOf } from "../modules/descriptor.js";
import { unique } from "../system/collections.js";
import { statOf } from "../system/files.js";
import { pathWithin } from "../system/platform.js";
import { compareVersions } from "../system/version-order.js";
import { Nearby } from "./nearby.js";

/** Something that could go on the classpath. */
export interface Candidate {
  path: string;
  /** Undefined for a folder. */
  zip?: Zip;
  coordinates?: Coordinates;
  /** The repository that has it. Unset for what lies near. */
  repository?: string;
}

export interface ArtifactQuery {
  /** A file or folder name that stands for what is wanted, to look in the likeliest places first. */
  name: string;
  holds(container: Container, zip?: Zip): boolean;
  /** The artifacts that are known to be meant, the likeliest first. */
  artifacts?: Coordinates[];
  /** Whether only those artifacts will do, in any version. */
  isExact?: boolean;
  /** Whether to keep to the folders that are named like it, and so not to read a whole repository. */
  isNarrow?: boolean;
}

export interface SearchOptions {
  /** `--search`, or false for `--no-search`. */
  search?: readonly string[] | false;
}

const REPOSITORY_NAMES = 100_000;

export class JarSearch {
  private readonly nearby: Nearby;
  private readonly inRepositories: Nearby;
  private readonly folders: string[] | undefined;
  private known: Repository[] | undefined;

  constructor(
    private readonly space: ClassSpace,
    { search = [] }: SearchOptions,
  ) {
    this.nearby = new Nearby(space);
    this.inRepositories = new Nearby(space, REPOSITORY_NAMES);
    this.folders = search === false ? undefined : search.map((folder) => path.resolve(space.cwd, folder));
    const absent = this.folders?.find((folder) => statOf(folder) === undefined);
    if (absent !== undefined)
      throw new JwhichError(`--search ${space.pathOf(absent)} does not exist. Give a folder of jars.`);
  }

  get isOn(): boolean {
    return this.folders !== undefined;
  }

  get isCut(): boolean {
    return this.nearby.isCut || this.inRepositories.isCut;
  }

  get repositories(): Repository[] {
    this.known ??= this.isOn ? repositoriesOf(this.space.env) : [];
    return this.known;
  }

  *find(query: ArtifactQuery): Generator<Candidate> {
    yield* this.findNear(query);
    const seen = new Set<string>();
    for (const folders of this.repositoryFolders(query)) {
      const files = folders.flatMap(([repository, folder]) =>
        this.inRepositories
          .filesBelow(folder)
          .filter((file) => file.endsWith(".jar") && !seen.has(file))
          .map((file) => ({ path: file, coordinates: coordinatesIn(repository, file), repository: repository.label })),
      );
      for (const { path: file } of files) seen.add(file);
      yield* this.holding(query, files, this.inRepositories);
    }
  }

  /** What lies near, and has a file. */
  nearWith(name: string): Generator<Candidate> {
    return this.findNear({ name, holds: (container) => container.find(name) !== undefined });
  }

  /** In the working folder's tree, beside the entries, and under `--search`. */
  *findNear(query: ArtifactQuery): Generator<Candidate> {
    const { space, nearby, folders } = this;
    if (folders === undefined) return;
    const named = (files: string[]): Candidate[] =>
      unique(files).map((file) => ({ path: file, coordinates: guessCoordinates(file) }));
    const isCached = ({ location }: OpenEntry): boolean =>
      this.repositories.some(({ root }) => pathWithin(root, location) !== undefined);
    const homes = unique(
      space.entries
        .filter((entry) => entry.origin.kind !== "nested" && !isCached(entry))
        .map(({ location }) => path.dirname(location)),
    );
    const outside = homes.filter((home) => pathWithin(space.cwd, home) === undefined).slice(0, 20);
    const tiers = [[space.cwd], outside, folders];
    for (const roots of tiers) {
      // Beside an entry means in its folder or one below, and not the whole tree that it lies in.
      const listings = roots.map(
        (root) => [root, roots === outside ? nearby.foldersBeside(root) : nearby.foldersBelow(root)] as const,
      );
      const files = listings.flatMap(([root, listed]) =>
        statOf(root)?.isFile() ? [root] : nearby.filesBelow(root, listed),
      );
      const classRoots = query.isExact
        ? []
        : listings.flatMap(([root, listed]) => nearby.rootsHolding(root, listed, query.name));
      for (const root of classRoots) if (query.holds(new Folder(root))) yield { path: root };
      yield* this.holding(query, named(files.filter((file) => /\.(jar|zip)$/i.test(file))), nearby);
    }
  }

  /** The folders of the artifacts that are known, then those named as the package is, and then all. */
  private *repositoryFolders({
    name,
    artifacts = [],
    isExact,
    isNarrow,
  }: ArtifactQuery): Generator<[Repository, string][]> {
    const inEach = (folderIn: (repository: Repository) => string[]): [Repository, string][] =>
      this.repositories.flatMap((repository) =>
        folderIn(repository).map((folder): [Repository, string] => [repository, folder]),
      );
    const known = artifacts.filter(({ group }) => group !== undefined);
    yield inEach((repository) => known.map(({ group = "", name: artifact }) => folderOf(repository, group, artifact)));
    if (isExact && known.length > 0 && known.length === artifacts.length) return;
    const segments = packageOf(name)
      .split("/")
      .filter((segment) => COORDINATE.test(segment));
    for (let length = Math.min(segments.length, 5); length >= Math.min(2, segments.length) && length > 0; length--) {
      yield inEach((repository) => [folderOf(repository, segments.slice(0, length).join("."))]);
    }
    // A top-level group such as commons-io shares words with its package, and no more.
    yield inEach(({ root }) =>
      this.inRepositories
        .foldersIn(root)
        .filter((folder) => likeness({ group: "", name: folder }, packageOf(name)) > 0)
        .map((folder) => path.join(root, folder)),
    );
    if (!isNarrow) yield inEach(({ root }) => [root]);
  }

  private *holding(query: ArtifactQuery, files: Candidate[], opener: Nearby): Generator<Candidate> {
    const { artifacts = [], isExact } = query;
    const rankOf = ({ coordinates }: Candidate): number => {
      const at = artifacts.findIndex(({ name }) => name === coordinates?.name);
      return at < 0
        ? likeness({ group: "", ...coordinates, name: coordinates?.name ?? "" }, packageOf(query.name))
        : 100 - at;
    };
    const closenessOf = ({ coordinates }: Candidate): number => {
      const wanted = artifacts.find(({ name }) => name === coordinates?.name)?.version;
      const version = coordinates?.version;
      if (wanted === undefined || version === undefined) return 0;
      // The very version, then one of its line, then a later one: libraries keep more than they drop.
      const shared = version.split(/[.-]/).findIndex((part, at) => part !== wanted.split(/[.-]/)[at]);
      return version === wanted ? 100 : (shared < 0 ? 5 : shared) * 2 + Number(compareVersions(version, wanted) > 0);
    };
    const ranked = files
      .map((file) => ({
        file,
        rank: rankOf(file) - (file.coordinates?.classifier ? 0.5 : 0),
        closeness: closenessOf(file),
      }))
      .filter(({ rank }) => !isExact || rank > 50)
      .sort(
        (a, b) =>
          b.rank - a.rank ||
          b.closeness - a.closeness ||
          compareVersions(b.file.coordinates?.version ?? "", a.file.coordinates?.version ?? ""),
      );
    for (const { file } of ranked) {
      this.space.progress?.("Looking for a jar that would help");
      const zip = opener.open(file.path)?.zip;
      if (zip === undefined || !ifReadable(() => query.holds(new Archive(zip), zip))) continue;
      yield {
        ...file,
        zip,
        coordinates: file.repository ? file.coordinates : artifactOf({ location: file.path, zip }),
      };
    }
  }
}

export function moduleNameOfCandidate({ path: location, zip }: Candidate): string | undefined {
  if (zip === undefined) return moduleNameOf({ location, kind: "folder", container: new Folder(location) });
  const manifest = ifReadable(() => readManifest(zip));
  const container = new Archive(zip, { release: isMultiRelease(manifest) ? Number.POSITIVE_INFINITY : undefined });
  return moduleNameOf({ location, kind: "archive", container, manifest });
}
