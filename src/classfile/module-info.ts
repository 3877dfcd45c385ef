// What a `module-info.class` says about module resolution.
import { ClassFile } from "./class-file.js";
import { malformed, TAG } from "./constant-pool.js";

const STATIC_REQUIRES = 0x40;
const DO_NOT_RESOLVE_BY_DEFAULT = 1;

export interface ModuleInfo {
  /** Without `requires static`, which resolves nothing. */
  requires: string[];
  /** The packages exported, and opened, to every module. */
  exports: string[];
  opens: string[];
  uses: string[];
  provides: string[];
  resolvesByDefault: boolean;
}

export function parseModuleInfo(bytes: Buffer): ModuleInfo {
  const file = new ClassFile(bytes);
  const { pool } = file;
  const cursor = file.attribute("Module");
  if (cursor === undefined) throw malformed("it describes no module");
  cursor.skip(6); // name, flags and version
  const requires = cursor.table(() => {
    const [module, flags] = [cursor.u2(), cursor.u2(), cursor.u2()];
    return flags & STATIC_REQUIRES ? [] : [pool.name(module, TAG.module)];
  });
  const unqualifiedPackage = (): string[] => {
    const [name, , targets] = [cursor.u2(), cursor.u2(), cursor.u2()];
    cursor.skip(targets * 2);
    return targets === 0 ? [pool.name(name, TAG.package)] : [];
  };
  const exports = cursor.table(unqualifiedPackage).flat();
  const opens = cursor.table(unqualifiedPackage).flat();
  const uses = cursor.table(() => pool.name(cursor.u2()));
  const provides = cursor.table(() => {
    const service = pool.name(cursor.u2());
    cursor.skip(cursor.u2() * 2); // the implementations
    return service;
  });
  const resolution = file.attribute("ModuleResolution")?.u2() ?? 0;
  const resolvesByDefault = !(resolution & DO_NOT_RESOLVE_BY_DEFAULT);
  return { requires: requires.flat(), exports, opens, uses, provides, resolvesByDefault };
}
