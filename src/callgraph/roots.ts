// Where a program starts: a main class, or all of some code.

import { ACC } from "../classfile/class-file.js";
import { internalName, packageOf } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import { mainClassName } from "../classpath/launch.js";
import { ifReadable } from "../errors.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { classesInWebXml } from "../launch/application/web-xml.js";
import { type ClassInfo, isOnClasspath } from "../linkage/class-info.js";
import { mainMethodOf } from "../linkage/main-class.js";
import { AT_ONCE, conditionAt, GUESS, LEVEL } from "../summaries/edge-condition.js";
import { DEPTH } from "../summaries/layout.js";
import { memberKey } from "../summaries/members.js";
import { isAnnotated } from "./class-annotations.js";
import type { Node } from "./nodes.js";
import type { Reach } from "./reach.js";
import type { Reflection } from "./reflection.js";

export interface Roots {
  /** Internal names. */
  main?: string;
  /** The classes of which every method may be called. */
  classes: string[];
  /** The user's own classes, among which a framework may find more by their annotations. */
  scanned: string[];
  /** The listeners, filters and servlets that a server makes. */
  deployed?: readonly string[];
  /** Whether this is something that is run, as opposed to a library. */
  isProgram?: boolean;
  /** Methods that a log shows to have run. */
  methods?: readonly { owner: string; method: string }[];
  /** Classes that a log shows to be loaded by name, of which any public method may then be called. */
  loaded?: readonly string[];
}

/** Those of `--from`, else the main class, else the user's own code. Undefined where there are none. */
export function rootsOf(space: ClassSpace, chosen?: string[]): Roots | undefined {
  if (chosen !== undefined) return { classes: chosen.map(internalName), scanned: [] };
  const { index, entries, launch } = space;
  const classesOf = (isWanted: (entry: OpenEntry, folder: string) => boolean): string[] =>
    entries.flatMap((entry, owner) =>
      isWanted(entry, "")
        ? [...index.foldersOf(owner).keys()]
            .flatMap((folder) => (isWanted(entry, `${folder}/`) ? index.classesIn(owner, folder) : []))
            .map(internalName)
        : [],
    );
  const own = classesOf(({ kind, loader }) => kind === "folder" && loader !== "server");
  const main = mainClassName(launch);
  if (main === undefined && launch.main !== undefined) return { classes: [], scanned: [] };
  if (main === undefined) {
    const deployed = (launch.webXml && classesInWebXml(launch.webXml.bytes)) ?? [];
    // Another module of the build is a library here, and is checked for itself.
    const others = classesOf(
      ({ kind, location }) => kind === "folder" && launch.build?.siblings.has(location) === true,
    );
    const classes =
      others.length === 0
        ? own
        : classesOf(({ kind, location }) => kind === "folder" && !launch.build?.siblings.has(location));
    const isProgram = launch.webXml !== undefined || launch.build?.webApp !== undefined;
    return classes.length + deployed.length === 0 ? undefined : { classes, scanned: others, deployed, isProgram };
  }
  // A framework scans the packages below the main class.
  const [home] = index.copiesOf(`${main}.class`);
  const beside = classesOf(
    (entry, folder) =>
      entry === home?.entry && entry.kind !== "folder" && (folder === "" || folder.startsWith(`${packageOf(main)}/`)),
  );
  return { main, classes: [], scanned: [...own, ...beside], isProgram: true };
}

export function spreadFrom(reach: Reach, reflection: Reflection, roots: Roots): void {
  const { main, classes, deployed = [], methods = [], loaded = [] } = roots;
  const { graph, linker } = reach;
  const { components, inUse } = reflection;
  const scanned = componentsAmong(reach, roots.scanned, main);
  components.setOwn([...scanned, ...componentsAmong(reach, classes, undefined)]);
  const start = graph.synthetic((node) => {
    for (const agent of linker.space.launch.agents ?? [])
      enter(reach, node, agent.replaceAll(".", "/"), /^(premain|agentmain)$/);
    for (const name of deployed) graph.connect(node, components.made(name), AT_ONCE);
    const entered = main === undefined ? node : enter(reach, node, main, /^main$/);
    for (const { name } of scanned)
      if (entered !== undefined) graph.connect(entered, components.managed(name), GUESS, inUse);
  });
  graph.addRoot(start);
  graph.run();
  if (classes.length > 0) spreadFromAll(reach, classes);
  for (const { owner, method } of methods) {
    const clazz = linker.classOf(owner);
    if (!isOnClasspath(clazz) || clazz.failure !== undefined) continue;
    const name = linker.symbols.of(method);
    const ran = (node: Node): void => {
      if (reach.load(node, owner, undefined, AT_ONCE) === undefined) return;
      graph.connect(node, reach.classes.initialising(clazz), AT_ONCE);
      const overloads = clazz.members
        .withFlags(0, 0)
        .filter((member) => member.name === name && linker.symbols.isMethodDescriptor(member.descriptor));
      // A frame does not say which overload it is in.
      for (const member of overloads)
        graph.connect(
          node,
          reach.classes.method(clazz, member),
          conditionAt(overloads.length === 1 ? LEVEL.certain : LEVEL.direct),
        );
    };
    graph.addRoot(graph.synthetic(ran));
  }
  for (const name of loaded) {
    const used = (node: Node): void => {
      const clazz = reach.load(node, name, undefined, AT_ONCE);
      if (!isOnClasspath(clazz)) return;
      graph.connect(node, reach.classes.instantiating(clazz), conditionAt(LEVEL.direct));
      for (const member of clazz.members.withFlags(ACC.public | ACC.abstract, ACC.public))
        if (linker.symbols.isMethodDescriptor(member.descriptor))
          graph.connect(node, reach.classes.method(clazz, member), conditionAt(LEVEL.direct));
    };
    graph.addRoot(graph.synthetic(used));
  }
  graph.run();
}

/** A framework scans the packages of a jar only where its main class asks for that. A fat jar has other code there. */
function componentsAmong({ linker }: Reach, names: string[], main: string | undefined): ClassInfo[] {
  const starter = linker.classpathClass(main);
  const scansJar = starter !== undefined && isAnnotated(linker, starter);
  return names
    .filter((name) => scansJar || linker.space.index.copiesOf(`${name}.class`)[0]?.entry.kind === "folder")
    .flatMap((name) => linker.classpathClass(name) ?? [])
    .filter((clazz) => isAnnotated(linker, clazz));
}

/** Gives the method that the program starts in. */
function enter(reach: Reach, node: Node, name: string, methodName: RegExp): Node | undefined {
  const { graph, linker } = reach;
  const clazz = reach.load(node, name, undefined, AT_ONCE);
  if (!isOnClasspath(clazz)) return undefined;
  graph.connect(node, reach.classes.initialising(clazz), AT_ONCE);
  const lineage = (linker.ancestry(clazz) ?? []).filter(isOnClasspath);
  const chosen = methodName.test("main") ? mainMethodOf(linker, clazz) : undefined;
  for (const holder of lineage) {
    for (const member of holder.members
      .withFlags(0, 0)
      .filter(({ descriptor }) => linker.symbols.isMethodDescriptor(descriptor))) {
      const isEntry = chosen
        ? chosen.holder === holder && chosen.member.position === member.position
        : methodName.test(linker.symbols.text(member.name));
      if (isEntry) graph.connect(node, reach.classes.method(holder, member), AT_ONCE);
      // The launcher finds the method by reflection, which loads the types of every public one.
      const { parameters, result } = linker.slots(member.descriptor);
      for (const type of member.access & ACC.public && member.name !== linker.constructorName
        ? [...parameters, ...result]
        : []) {
        if (type !== "" && type[0] !== "[") reach.load(node, type, holder, AT_ONCE);
      }
    }
  }
  // An instance main method, or a JavaFX application.
  const plain = clazz.members.find(linker.constructorName, linker.symbols.of("()V"));
  if (plain !== undefined && methodName.test("main") && !((chosen?.member.access ?? 0) & ACC.static)) {
    graph.connect(node, reach.classes.instantiating(clazz), AT_ONCE);
    graph.connect(node, reach.classes.method(clazz, plain), AT_ONCE);
  }
  return chosen ? reach.classes.method(chosen.holder, chosen.member) : node;
}

/**
 * Every method is a root, but what the code itself uses only behind a guard stays guarded. So the classes that no
 * other one uses go first, and each of the rest follows once it is reached in the open, or not at all.
 */
function spreadFromAll(reach: Reach, names: string[]): void {
  const { graph, linker } = reach;
  const classInfos = names
    .map((name) => linker.classOf(name))
    .filter((clazz) => isOnClasspath(clazz) && clazz.failure === undefined) as ClassInfo[];
  const used = new Set<string>();
  const calledInside = new Map<ClassInfo, Set<number>>();
  for (const clazz of classInfos) {
    const references = ifReadable(() => linker.summaryOf(clazz, DEPTH.code).references()) ?? [];
    for (const { owner, name } of references) if (owner !== clazz.name && name !== 0) used.add(owner);
    calledInside.set(
      clazz,
      new Set(
        references
          .filter(({ owner }) => owner === clazz.name)
          .map(({ name, descriptor }) => memberKey(name, descriptor)),
      ),
    );
  }
  const addRoots = (batch: ClassInfo[]): void => {
    const sound = batch.filter((clazz) => {
      graph.addRoot(
        graph.synthetic((node) => {
          if (reach.load(node, clazz.name, undefined, AT_ONCE) === undefined) return;
          graph.connect(
            node,
            clazz.access & (ACC.abstract | ACC.interface)
              ? reach.classes.initialising(clazz)
              : reach.classes.instantiating(clazz),
            AT_ONCE,
          );
        }),
      );
      return linker.ancestry(clazz) !== undefined;
    });
    for (const takesCalled of [false, true]) {
      for (const clazz of sound) {
        for (const member of clazz.members
          .withFlags(ACC.abstract, 0)
          .filter(({ descriptor }) => linker.symbols.isMethodDescriptor(descriptor))) {
          const method = reach.classes.method(clazz, member);
          const isCalled = calledInside.get(clazz)?.has(memberKey(member.name, member.descriptor));
          if (
            !graph.isReached(method)
              ? takesCalled || !isCalled
              : graph.isUnguarded(method) && graph.levelOf(method) > LEVEL.direct
          )
            graph.addRoot(method);
        }
      }
      graph.run();
    }
  };
  // A root that is too new has no code to follow, and is a failure itself, unless the others use it only behind a guard.
  for (const name of names) {
    if (linker.classOf(name)?.failure?.kind === "version" && !used.has(name))
      graph.addRoot(graph.synthetic((node) => void reach.load(node, name, undefined, AT_ONCE)));
  }
  graph.run();
  let left = classInfos;
  for (let isFirst = true; left.length > 0; isFirst = false) {
    const isOpen = (clazz: ClassInfo): boolean =>
      isFirst ? !used.has(clazz.name) : (reach.levelOf(clazz) ?? LEVEL.guarded) < LEVEL.guarded;
    const open = left.filter(isOpen);
    const batch = new Set(
      open.length > 0 || isFirst ? open : left.filter((clazz) => reach.levelOf(clazz) === undefined),
    );
    if (batch.size === 0 && !isFirst) return;
    addRoots([...batch]);
    left = left.filter((clazz) => !batch.has(clazz));
  }
}
