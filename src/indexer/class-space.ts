// The JDK and the classpath together: every copy of a name in order, and which one a class loader takes.

import { basename, dirname } from "node:path";
import { ClassFile, javaVersionOf } from "../classfile/class-file.js";
import { binaryName, internalName, packageOf } from "../classfile/class-names.js";
import { artifactOf } from "../classpath/artifact.js";
import type { Classpath, OpenEntry, Opened, Runtime } from "../classpath/entry.js";
import { expand } from "../classpath/expand.js";
import { type Element, type Launch, WouldNotStart } from "../classpath/launch.js";
import type { Resource } from "../containers/resource.js";
import { causeOf } from "../errors.js";
import type { Jdk } from "../jdk/jdk.js";
import type { BootLayer } from "../modules/boot-layer.js";
import type { layered } from "../modules/layered.js";
import type { Artifact } from "../report.js";
import { groupBy, remembered } from "../system/collections.js";
import type { Environment } from "../system/files.js";
import { LIMITS } from "../system/limits.js";
import { shortPath } from "../system/platform.js";
import type { Progress } from "../system/progress.js";
import { commandLine, shellOf } from "../system/shell.js";
import { listed, MOST_LISTED } from "../system/wording.js";
import { NameIndex } from "./name-index.js";
import { PackageIndex } from "./package-index.js";

export interface Located {
  location: string;
  resource: Resource;
  /** Undefined for the JDK's copies. */
  entry?: OpenEntry;
  isExtension?: boolean;
}

export interface LoadFailure {
  kind: "blocked" | "damaged" | "wrong-name" | "version";
  reason: string;
}

export type Loaded = { file: ClassFile; failure?: undefined } | { file?: ClassFile; failure: LoadFailure };

type Heading = Pick<ClassFile, "name" | "major" | "minor">;

type Reading = Partial<Pick<Runtime, "listsAll" | "glances">> & { layering?: typeof layered };

type Setting = Pick<ClassSpace, "jdk" | "release" | "cwd" | "env" | "progress"> & Partial<Pick<ClassSpace, "opened">>;

/** By the archive, which the trials of a fix share. */
const ARTIFACTS = new WeakMap<object, Artifact | undefined>();
const PREVIEW_MINOR = 0xffff;
const LONG_PATH = 40;

export class ClassSpace {
  readonly entries: OpenEntry[];
  private built: NameIndex | undefined;
  private builtPackages: PackageIndex | undefined;
  private readonly labels = new Map<string, string>();
  private byFileName: Map<string, OpenEntry[]> | undefined;
  private positions: Map<string, number> | undefined;

  constructor(
    readonly launch: Launch,
    readonly classpath: Classpath,
    readonly jdk: Jdk | undefined,
    /** The newest class file that loads, as a Java release. */
    readonly release: number | undefined,
    /** Where the user stands, which for a running JVM is not where its paths start. */
    readonly cwd: string,
    readonly env: Environment,
    readonly progress: Progress | undefined,
    /** Unset where the launch has no options about modules. */
    readonly layer?: BootLayer,
    /** The same for all the classpaths of one question, and so the key to whatever else they share. */
    readonly opened = new Map<string, Opened>(),
  ) {
    this.entries = classpath.searched;
  }

  /** A launch with modules needs `layering`, which is passed in so that no other question has to load it. */
  static open(
    given: Launch,
    { jdk, release, cwd, env, progress, opened = new Map() }: Setting,
    { listsAll = true, glances = given.isImplied === true, layering }: Reading = {},
  ): ClassSpace {
    const jarVersion = Math.min(release ?? Number.POSITIVE_INFINITY, given.jarVersion ?? Number.POSITIVE_INFINITY);
    const runtime = { feature: jdk?.feature, jarVersion, listsAll, glances, opened };
    const extensions = (given.ordered ? (jdk?.extensions ?? []) : []).map(
      (file): Element => ({
        path: file,
        origin: { kind: "extension", from: dirname(file) },
        loader: "extension",
        own: false,
        orderGroup: dirname(file),
      }),
    );
    const elements = given.elements.toSpliced(
      given.elements.findLastIndex(({ loader }) => loader === "boot") + 1,
      0,
      ...extensions,
    );
    const plain = {
      launch: given,
      classpath: expand({ ...given, elements }, runtime, progress),
      jdk,
      layer: undefined,
    };
    if (given.modules !== undefined && jdk !== undefined && jdk.modules === undefined)
      throw new WouldNotStart(
        `Java ${jdk.feature} knows no ${given.modules.words[0].split("=")[0]}`,
        "Run Java 9 or later.",
      );
    const whole = (given.modules && layering?.(given, given.modules, plain.classpath, jdk, runtime)) ?? plain;
    return new ClassSpace(whole.launch, whole.classpath, whole.jdk, release, cwd, env, progress, whole.layer, opened);
  }

  /** Lists every entry, so only a question about many names should ask for it. */
  get index(): NameIndex {
    this.built ??= new NameIndex(this.entries, this.progress);
    return this.built;
  }

  get packages(): PackageIndex {
    this.builtPackages ??= new PackageIndex(this.index);
    return this.builtPackages;
  }

  /** What `ClassLoader.getResources` returns, in its order. */
  copies(name: string): Located[] {
    const copies: Located[] = this.jdk?.copies(name) ?? [];
    for (const entry of this.entries) {
      const resource = entry.container.find(name);
      if (resource !== undefined) copies.push({ location: entry.location, resource, entry });
    }
    return this.arranged(name, copies);
  }

  /** The same for a file's exact name, at a cost that does not grow with the number of entries. */
  indexedCopies(name: string): Located[] {
    const ofJdk: Located[] = this.jdk?.copies(name) ?? [];
    const others = this.index.copiesOf(name);
    return this.arranged(name, ofJdk.length === 0 ? others : ofJdk.concat(others));
  }

  /** The same by whichever way costs less, for a question that may need only a few names. */
  anyCopies(name: string): Located[] {
    return this.built === undefined ? this.copies(name) : this.indexedCopies(name);
  }

  /** A patch of the JDK, its extensions and the names that a server keeps for itself go against the order of the entries. */
  private arranged(name: string, copies: Located[]): Located[] {
    const { server } = this.launch;
    if (copies.length < 2 || (server === undefined && !this.layer?.patches.size && !copies[0].isExtension))
      return copies;
    const rank = ({ entry, isExtension }: Located): number => {
      if (entry === undefined) return isExtension ? 3 : 1;
      if (entry.loader === "server") return server?.comesFirst.test(name) ? 4 : 5;
      return entry.module?.kind === "patch" ? 0 : entry.loader === "boot" ? 2 : 5;
    };
    return copies.sort((a, b) => rank(a) - rank(b));
  }

  /** The copy that a class loader settles on. Another loader can go on where the JDK's package stops the first. */
  decisive(name: string, copies: Located[]): Located | undefined {
    const [first] = copies;
    if (first?.entry === undefined || this.whyBlocked(packageOf(name), first.entry) === undefined) return first;
    return copies.find(({ entry }) => entry && this.whyBlocked(packageOf(name), entry) === undefined) ?? first;
  }

  /** Why no class of a package can load from an entry, if the JDK or a module prevents it. */
  whyBlocked(packageName: string, entry: OpenEntry): string | undefined {
    const module = isOwnLoader(entry) ? undefined : this.layer?.ownerOf(packageName);
    if (entry.module !== undefined && module?.name === entry.module.name) return undefined;
    if (module?.entry !== undefined)
      return `the module ${module.name} in ${this.pathOf(module.location)} owns the whole package ${binaryName(packageName)}`;
    return (
      this.blockedByJdk(packageName, entry) ??
      (entry.module && `the module ${entry.module.name} does not have the package ${binaryName(packageName)}`)
    );
  }

  blockedByJdk(packageName: string, entry: OpenEntry): string | undefined {
    if (entry.module?.kind === "patch") return undefined;
    const owner = this.jdk?.ownsPackages && !isOwnLoader(entry) ? this.jdk.providerOf(packageName) : undefined;
    if (owner !== undefined) {
      return `the JDK's module ${owner.slice("jrt:/".length)} owns the whole package ${binaryName(packageName)}`;
    }
    const isReserved = (packageName === "java" || packageName.startsWith("java/")) && entry.loader !== "boot";
    return isReserved ? "only the JDK may define classes in java.* packages" : undefined;
  }

  /** Defines a class as the JVM would. On failure the JVM tries no later copy. */
  load(name: string, { entry, resource }: Located): Loaded {
    try {
      const file = new ClassFile(resource.read(LIMITS.classBytes));
      return { file, failure: entry && this.whyRejected(internalName(name), entry, file) };
    } catch (error) {
      return { failure: { kind: "damaged", reason: causeOf(error) } };
    }
  }

  /** Why the JVM does not take a sound file of an entry for the class of this internal name. */
  whyRejected(name: string, entry: OpenEntry, file: Heading): LoadFailure | undefined {
    const fault = entry.loader === undefined && name.includes("/") ? entry.manifest?.fault : undefined;
    const blocked =
      this.whyBlocked(packageOf(name), entry) ?? (fault && `the jar's manifest is malformed: ${fault.cause}`);
    if (blocked !== undefined) return { kind: "blocked", reason: blocked };
    const tooNew = this.versionProblem(file);
    if (tooNew !== undefined) return { kind: "version", reason: tooNew };
    return file.name === name
      ? undefined
      : { kind: "wrong-name", reason: `it declares the class ${binaryName(file.name)}` };
  }

  artifactOf(entry: OpenEntry): Artifact | undefined {
    if (entry.zip === undefined) return undefined;
    if (!ARTIFACTS.has(entry.zip)) ARTIFACTS.set(entry.zip, artifactOf(entry));
    return ARTIFACTS.get(entry.zip);
  }

  /** Words as the user's shell must be given them. */
  quote(...words: string[]): string {
    return commandLine(words, shellOf(this.env));
  }

  /** A location that can be copied. */
  pathOf(location: string): string {
    return shortPath(location, this.cwd);
  }

  /** A location for a finding's sentences. The finding lists its entries in full, so a jar with a long path goes by its name. */
  label(location: string): string {
    return remembered(this.labels, location, this.makeLabel);
  }

  /** The entries that hold a file, in search order. */
  holdersOf(name: string): string[] {
    return this.index.copiesOf(name).map(({ location }) => location);
  }

  /** "a, b and 5 more", for which only the first few need their label. */
  labelList(locations: readonly string[]): string {
    return listed(locations.map((location, at) => (at < MOST_LISTED ? this.label(location) : location)));
  }

  entryAt(location: string): OpenEntry | undefined {
    return this.entries[this.positionOf(location)];
  }

  /** An entry's place in the search order; -1 for the JDK, which comes before all. */
  positionOf(location: string): number {
    this.positions ??= new Map(this.entries.map((entry, position) => [entry.location, position]));
    return this.positions.get(location) ?? -1;
  }

  inSearchOrder(locations: Iterable<string>): string[] {
    return [...new Set(locations)].sort((a, b) => this.positionOf(a) - this.positionOf(b));
  }

  private readonly makeLabel = (location: string): string => {
    const path = this.pathOf(location);
    if (path.length <= LONG_PATH || this.entryAt(location)?.kind !== "archive") return path;
    this.byFileName ??= groupBy(this.entries, (entry) => basename(entry.location));
    return this.byFileName.get(basename(location))?.length === 1 ? basename(location) : path;
  };

  private versionProblem({ major, minor }: Heading): string | undefined {
    const { release, launch } = this;
    const version = javaVersionOf(major);
    if (major < 45) return `its class file version, ${major}.${minor}, does not exist`;
    if (release === undefined) return undefined;
    if (major > release + 44) return `it was compiled for Java ${version}, and this is Java ${release}`;
    if (major < 56 || minor === 0) return undefined;
    if (minor !== PREVIEW_MINOR) return `its class file version, ${major}.${minor}, does not exist`;
    const isEnabled = launch.enablePreview === true && major === release + 44;
    return isEnabled ? undefined : `it uses preview features, which need Java ${version} with --enable-preview`;
  }
}

/** A loader below the JVM's own may define a class that those do not find, in any package. */
function isOwnLoader({ loader }: OpenEntry): boolean {
  return loader === "child" || loader === "server";
}
