// The search order. Every question takes its entries from here.

import { causeOf } from "../errors.js";
import { absolutePath } from "../system/files.js";
import { LIMITS, overLimit } from "../system/limits.js";
import { asJavaOpens, shortPath } from "../system/platform.js";
import type { Progress } from "../system/progress.js";
import type { Classpath, ClasspathEntry, OpenEntry, Runtime, SkippedEntry } from "./entry.js";
import { type Followers, followersOf } from "./followers.js";
import type { Element, Launch } from "./launch.js";
import { type Candidate, openEntry } from "./open-entry.js";
import { expandWildcard } from "./wildcard.js";

/**
 * As `URLClassPath` does: take the next element, pass over it if it is open already, skip it if it cannot be opened,
 * and otherwise put its manifest's `Class-Path` at the front of what is left.
 */
export function expand(launch: Launch, runtime: Runtime, progress?: Progress): Classpath {
  const classpath: Classpath = { entries: [], searched: [], notices: [...launch.notices] };
  const elements = launch.elements.flatMap((element) => expandWildcard(element, launch));
  // The next one is at the end, so that putting some at the front costs no more than their number.
  const waiting = elements.map((element) => candidateFor(element, launch)).reverse();
  const movedToEnd: [OpenEntry, Followers][] = [];
  const byLocation = new Map<string, ClasspathEntry>();
  const openedBy = new Set<string>();

  function follow({ candidates }: Followers): void {
    for (const candidate of candidates.toReversed()) waiting.push(candidate);
  }

  function place(entry: OpenEntry, followers: Followers): void {
    classpath.searched.push(entry);
    for (const each of [entry, ...followers.ignored]) classpath.entries.push(each);
    follow(followers);
  }

  function take(candidate: Candidate): void {
    const key = `${candidate.isFolder === true}:${candidate.openedBy}`;
    const isNewPath = !openedBy.has(key);
    openedBy.add(key);
    const known = byLocation.get(candidate.location);
    const isListed = candidate.isFolder === undefined;
    if (known?.status === "ok" || (known !== undefined && !isNewPath)) {
      if (isListed) classpath.entries.push(repetition(candidate, known, launch));
      if (known.status !== "ok") return;
      if (isListed && known.order && known.order.group === candidate.order?.group) known.order = candidate.order;
      // The JVM opens a jar again when a link leads to it, and then resolves its Class-Path beside the link.
      if (isNewPath && candidate.isFolder !== true) follow(followersOf(known, candidate, launch, runtime));
      return;
    }
    const [entry, followers] = open(candidate, launch, runtime);
    byLocation.set(candidate.location, entry);
    if (entry.status !== "ok" || followers === undefined) {
      classpath.entries.push(entry);
      return;
    }
    classpath.notices.push(...followers.notices);
    if (followers.movesToEnd) movedToEnd.push([entry, followers]);
    else place(entry, followers);
  }

  for (let taken = 0; waiting.length > 0 || movedToEnd.length > 0; ) {
    if (Math.max(elements.length, openedBy.size) > LIMITS.entries) {
      throw overLimit("The number of classpath entries", LIMITS.entries, "entries", "Ask about a part of it.");
    }
    // A child loader is asked only after the application class loader has tried all of its own entries.
    const isTurnOfMoved = waiting.length === 0 || waiting[waiting.length - 1].element.loader === "child";
    const moved = isTurnOfMoved ? movedToEnd.pop() : undefined;
    if (moved !== undefined) place(...moved);
    else take(waiting.pop() as Candidate);
    progress?.("Opening entries", ++taken, taken + waiting.length);
  }
  return classpath;
}

function candidateFor(element: Element, { files, cwd }: Launch): Candidate {
  const location = element.nested ? element.path : files.canonical(absolutePath(asJavaOpens(element.path), cwd));
  const order = element.orderGroup === undefined ? undefined : { group: element.orderGroup, member: location };
  return { element, location, openedBy: location, order };
}

function open(candidate: Candidate, launch: Launch, runtime: Runtime): [ClasspathEntry, Followers?] {
  const entry = openEntry(candidate, launch, runtime);
  if (entry.status !== "ok") return [entry];
  let reason: string;
  try {
    const followers = followersOf(entry, candidate, launch, runtime);
    if (followers.dropped === undefined) return [entry, followers];
    reason = followers.dropped;
  } catch (error) {
    reason = `its META-INF/INDEX.LIST cannot be read: ${causeOf(error)}`;
  }
  const { location, kind, origin } = entry;
  const file = launch.files.reach(location);
  return [
    { location, kind, origin, file, status: "unreadable", reason, advice: "Correct the jar, and build it again." },
  ];
}

function repetition({ element, location }: Candidate, known: ClasspathEntry, launch: Launch): SkippedEntry {
  const isPulledForward = known.origin.kind === "manifest" || known.origin.kind === "index";
  return {
    location,
    kind: known.kind,
    origin: element.origin,
    status: "repeated",
    reason: isPulledForward
      ? `${shortPath(known.origin.from, launch.cwd)} has brought it in earlier`
      : "it is on the classpath already, and only its first place counts",
    advice: "Remove the repeat.",
    isExpected: isPulledForward || element.origin.kind === "agent" || known.status !== "ok",
  };
}
