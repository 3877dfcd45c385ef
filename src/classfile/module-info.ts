// What a `module-info.class` declares (JVM specification 4.7.25 to 4.7.27). Packages and classes have internal names.
import { ClassFile } from "./class-file.js";
import { malformed, TAG } from "./constant-pool.js";

const OPEN = 0x20;
const TRANSITIVE = 0x20;
const STATIC = 0x40;
const DO_NOT_RESOLVE_BY_DEFAULT = 1;

/** For each package, the modules that it is for. An empty list means all. */
export type Grants = Map<string, string[]>;

export interface ModuleInfo {
  name: string;
  version?: string;
  isOpen: boolean;
  requires: { name: string; isStatic: boolean; isTransitive: boolean }[];
  exports: Grants;
  opens: Grants;
  uses: string[];
  /** For each service, its providers. */
  provides: Map<string, string[]>;
  /** Unset where the module's files decide. */
  packages?: string[];
  mainClass?: string;
  resolvesByDefault: boolean;
  /** The modules that are tied to this one by a hash, and so cannot be upgraded. */
  hashed: string[];
}

export function parseModuleInfo(bytes: Buffer): ModuleInfo {
  const file = new ClassFile(bytes);
  const { pool } = file;
  const cursor = file.attribute("Module");
  if (cursor === undefined) throw malformed("it describes no module");
  const [name, flags, version] = [pool.name(cursor.u2(), TAG.module), cursor.u2(), cursor.u2()];
  const requires = cursor.table(() => {
    const [module, how] = [cursor.u2(), cursor.u2(), cursor.u2()];
    return { name: pool.name(module, TAG.module), isStatic: (how & STATIC) > 0, isTransitive: (how & TRANSITIVE) > 0 };
  });
  const grant = (): [string, string[]] => {
    const [packageName] = [cursor.u2(), cursor.u2()];
    return [pool.name(packageName, TAG.package), cursor.table(() => pool.name(cursor.u2(), TAG.module))];
  };
  const exports = new Map(cursor.table(grant));
  const opens = new Map(cursor.table(grant));
  const className = (): string => pool.name(cursor.u2());
  const uses = cursor.table(className);
  const provides = new Map(cursor.table(() => [className(), cursor.table(className)] as const));

  const [listed, main, hashes] = ["ModulePackages", "ModuleMainClass", "ModuleHashes"].map((each) =>
    file.attribute(each),
  );
  hashes?.skip(2); // algorithm
  const hashed = hashes?.table(() => {
    const module = pool.name(hashes.u2(), TAG.module);
    hashes.skip(hashes.u2());
    return module;
  });
  return {
    name,
    version: version === 0 ? undefined : pool.text(version),
    isOpen: (flags & OPEN) > 0,
    requires,
    exports,
    opens,
    uses,
    provides,
    packages: listed?.table(() => pool.name(listed.u2(), TAG.package)),
    mainClass: main && pool.name(main.u2()),
    resolvesByDefault: !((file.attribute("ModuleResolution")?.u2() ?? 0) & DO_NOT_RESOLVE_BY_DEFAULT),
    hashed: hashed ?? [],
  };
}

/** `module` is undefined for the classpath. */
export function isGranted(grants: Grants, packageName: string, module?: string): boolean {
  const targets = grants.get(packageName);
  return targets !== undefined && (targets.length === 0 || targets.includes(module ?? ""));
}

/** Whether a module of the JDK is resolved for a program on the classpath without being asked for. */
export function isDefaultRoot(info: ModuleInfo): boolean {
  return info.resolvesByDefault && [...info.exports.values()].some((targets) => targets.length === 0);
}
