// SLF4J's back ends and bridges: which are there, which fit the API, and which exclude each other.

import { baseName, SERVICES } from "../classfile/class-names.js";
import type { OpenEntry } from "../classpath/entry.js";
import type { ClassSpace } from "../indexer/class-space.js";
import { agreeing } from "../system/wording.js";
import { exclusionFixes } from "./build-text.js";
import type { Body, Cause } from "./cause.js";
import { plainCause } from "./cause.js";

const API = "org/slf4j/LoggerFactory.class";
/** How 2.0 finds a back end, and how 1.7 does. */
export const PROVIDER_FILE = `${SERVICES}org.slf4j.spi.SLF4JServiceProvider`;
export const BINDER = "org/slf4j/impl/StaticLoggerBinder.class";

/** A bridge into SLF4J and a back end out of it for the same framework send each message round for ever. */
const LOOPS: [bridge: string, backEnd: RegExp][] = [
  ["org/apache/logging/slf4j/SLF4JLoggerContextFactory.class", /log4j-slf4j/],
  ["org/apache/log4j/Log4jLoggerFactory.class", /slf4j-(log4j12|reload4j)/],
];
/** A back end whose settings are on the classpath is the one that was meant. */
const SETTINGS: [backEnd: RegExp, files: string[]][] = [
  [/logback/, ["logback.xml", "logback-spring.xml", "logback-test.xml"]],
  [/log4j-slf4j/, ["log4j2.xml", "log4j2-spring.xml", "log4j2.properties", "log4j2.yaml"]],
  [/slf4j-(log4j12|reload4j)/, ["log4j.properties", "log4j.xml"]],
  [/slf4j-simple/, ["simplelogger.properties"]],
];

/** Each of these is made to take the place of a library, with the same class names, and never to lie beside it. */
const STAND_INS: [standIn: RegExp, library: string][] = [
  [/^(jcl-over-slf4j|spring-jcl|commons-logging-jboss-logging)$/, "commons-logging"],
  [/^(log4j-over-slf4j|log4j-1\.2-api|reload4j)$/, "log4j"],
];

/** Of two entries, the one that is made to replace the other. */
export function standInAmong(space: ClassSpace, entries: OpenEntry[]): OpenEntry | undefined {
  const names = entries.length === 2 ? entries.map((entry) => space.artifactOf(entry)?.name ?? "") : [];
  return entries[
    names.findIndex((name, at) =>
      STAND_INS.some(([standIn, library]) => standIn.test(name) && names[1 - at] === library),
    )
  ];
}

export interface Logging {
  api: OpenEntry;
  generation: "1.7" | "2.0";
  /** In the order in which they are found. */
  providers: OpenEntry[];
  /** Those that were made for the other generation alone. */
  strangers: OpenEntry[];
  /** A bridge, with the back end that leads back to it. */
  loop?: [OpenEntry, OpenEntry];
}

export function loggingOf({ index }: ClassSpace): Logging | undefined {
  const holders = (name: string): OpenEntry[] => index.copiesOf(name).map(({ entry }) => entry);
  const [api] = holders(API);
  if (api === undefined) return undefined;
  const isNew = api.container.find("org/slf4j/spi/SLF4JServiceProvider.class") !== undefined;
  const [providers, others] = isNew
    ? [holders(PROVIDER_FILE), holders(BINDER)]
    : [holders(BINDER), holders(PROVIDER_FILE)];
  const [loop] = LOOPS.flatMap(([bridge, backEnd]): [OpenEntry, OpenEntry][] => {
    const [into, out] = [holders(bridge)[0], providers.find(({ location }) => backEnd.test(baseName(location)))];
    return into === undefined || out === undefined ? [] : [[into, out]];
  });
  return {
    api,
    generation: isNew ? "2.0" : "1.7",
    providers,
    strangers: others.filter((entry) => !providers.includes(entry)),
    loop,
  };
}

/** The back ends by how likely each is to be the one that is wanted. `wanted` is a word of its file name. */
export function byPreference(space: ClassSpace, { providers, loop }: Logging, wanted?: string): OpenEntry[] {
  const weight = (entry: OpenEntry): number => {
    const name = baseName(entry.location);
    const isSetUp = SETTINGS.some(
      ([backEnd, files]) => backEnd.test(name) && files.some((file) => space.index.copiesOf(file).length > 0),
    );
    const isFallback = /slf4j-nop/.test(name) ? 4 : Number(/slf4j-simple/.test(name));
    return (
      (wanted !== undefined && name.includes(wanted) ? 100 : 0) +
      Number(isSetUp) * 8 -
      isFallback -
      Number(entry === loop?.[1]) * 2
    );
  };
  return providers.toSorted((a, b) => weight(b) - weight(a));
}

export function severalWords(space: ClassSpace, { providers, loop }: Logging): string | undefined {
  const labels = (entries: OpenEntry[]): string => space.labelList(entries.map(({ location }) => location));
  if (providers.length > 1)
    return `SLF4J has ${providers.length} back ends, ${labels(providers)}, and takes whichever it finds first`;
  return loop && `${labels(loop)} hand every message to each other`;
}

export function strangerWords(space: ClassSpace, { api, generation, strangers }: Logging): string {
  const [other, effect] = generation === "2.0" ? ["1.7", "ignores"] : ["2.0", "cannot find"];
  const labels = space.labelList(strangers.map(({ location }) => location));
  return `${labels} ${agreeing(strangers.length, "is a back end", "are back ends")} for SLF4J ${other}, which ${space.label(api.location)} ${effect}, so nothing is logged`;
}

export function loggingCauses(space: ClassSpace): Cause[] {
  const logging = space.launch.ordered ? loggingOf(space) : undefined;
  if (logging === undefined) return [];
  const { api, providers, strangers, loop } = logging;
  const locations = (entries: OpenEntry[]): string[] => space.inSearchOrder(entries.map(({ location }) => location));
  if (providers.length === 0 && strangers.length > 0) {
    const advice = `Use a release of ${space.label(strangers[0].location)} for SLF4J ${logging.generation}, or the slf4j-api that it was made for.`;
    return [
      plainCause(locations([api, ...strangers]), {
        rule: "missing-provider",
        message: strangerWords(space, logging),
        advice,
        culprits: locations(strangers),
      }),
    ];
  }
  const message = severalWords(space, logging);
  // Two back ends for 1.7 hide each other's class, and have their finding for that.
  if (message === undefined || (logging.generation === "1.7" && providers.length > 1)) return [];
  return [
    plainCause(locations(providers.length > 1 ? providers : (loop ?? [])), {
      rule: "several-providers",
      message,
      ...severalAdvice(space, logging),
    }),
  ];
}

export function severalAdvice(space: ClassSpace, logging: Logging, wanted?: string): Body {
  const [kept, ...others] = byPreference(space, logging, wanted);
  const dropped = others.length > 0 ? others : (logging.loop?.slice(0, 1) ?? []);
  const culprits = dropped.map(({ location }) => location);
  const fixes = dropped.flatMap((entry) => exclusionFixes(space, entry));
  return { advice: `Keep ${space.label(kept.location)}, and remove ${space.labelList(culprits)}.`, culprits, fixes };
}
