// JDK 9 and later: the resolved modules of the image. Unless it is told which, they are those of a classpath application.
import { packageOf, rootOf } from "../classfile/class-names.js";
import { isDefaultRoot, isGranted, type ModuleInfo, parseModuleInfo } from "../classfile/module-info.js";
import type { Jimage } from "../containers/jimage.js";
import { remembered } from "../system/collections.js";
import { LIMITS } from "../system/limits.js";
import type { Jdk, JdkCopy, SystemModules } from "./jdk.js";

export class ModularJdk implements Jdk {
  readonly ownsPackages = true;
  readonly modules: SystemModules;
  private readonly owners = new Map<string, string | undefined>();
  private readonly roots = new Map<string, boolean>();
  private byDefault: Set<string> | undefined;

  constructor(
    readonly home: string,
    readonly version: string,
    readonly feature: number,
    private readonly image: Jimage,
    names: string[],
    private readonly resolved?: ReadonlySet<string>,
    private readonly infos = new Map<string, ModuleInfo | undefined>(),
  ) {
    this.modules = {
      names,
      info: (module) => this.info(module),
      holderOf: (packageName) => image.modulesWith(packageName.replaceAll("/", "."))[0],
      filesOf: (module) => image.filesOf(module),
      resolving: (modules) => new ModularJdk(home, version, feature, image, names, modules, infos),
    };
  }

  copies(name: string): JdkCopy[] {
    const owner = this.ownerOf(packageOf(name));
    // Outside the packages, the only class file is each module's descriptor.
    if (owner === undefined && name.endsWith(".class") && name !== "module-info.class") return [];
    // Inside a module's package, only classes are visible, unless the module opens it to all.
    if (owner !== undefined && !name.endsWith(".class") && !this.isOpen(owner, packageOf(name))) return [];
    return (owner === undefined ? this.modules.names : [owner]).flatMap((module) => {
      const resource = this.image.find(module, name);
      return resource !== undefined && this.isResolved(module) ? [{ location: `jrt:/${module}`, resource }] : [];
    });
  }

  providerOf(packageName: string): string | undefined {
    const owner = this.ownerOf(packageName);
    return owner && `jrt:/${owner}`;
  }

  mayProvideIn(packageName: string): boolean {
    return remembered(this.roots, packageName, () => {
      const parent = packageOf(packageName);
      return (
        (parent === "" || this.mayProvideIn(parent)) && this.image.mayHavePackagesIn(packageName.replaceAll("/", "."))
      );
    });
  }

  exports(packageName: string): boolean {
    // Until 16, the classpath could reach the internal packages that JDK 8 had.
    return this.feature < 16 || this.isApi(packageName);
  }

  isApi(packageName: string): boolean {
    const owner = this.ownerOf(packageName);
    const info = owner === undefined ? undefined : this.info(owner);
    return info === undefined || isGranted(info.exports, packageName);
  }

  names(hasBase?: (base: string) => boolean): string[] {
    return this.image.list(hasBase).map(({ name }) => name);
  }

  private ownerOf(packageName: string): string | undefined {
    return remembered(this.owners, packageName, this.findOwner);
  }

  private readonly findOwner = (packageName: string): string | undefined => {
    if (packageName === "" || !this.mayProvideIn(rootOf(packageName)) || packageName.includes(".")) return undefined;
    return this.image.modulesWith(packageName.replaceAll("/", ".")).find((module) => this.isResolved(module));
  };

  private isOpen(module: string, packageName: string): boolean {
    const info = this.info(module);
    return info !== undefined && (info.isOpen || isGranted(info.opens, packageName));
  }

  private isResolved(module: string): boolean {
    if (this.resolved !== undefined) return this.resolved.has(module);
    // Most modules are roots, and telling so takes one descriptor instead of all of them.
    if (module === "java.base" || this.isRoot(module)) return true;
    this.byDefault ??= this.resolveDefaults();
    return this.byDefault.has(module);
  }

  private isRoot(module: string): boolean {
    const info = this.info(module);
    return info !== undefined && isDefaultRoot(info);
  }

  /** The roots, what they require, and the providers of the services that any of those use. */
  private resolveDefaults(): Set<string> {
    const { names } = this.modules;
    const modules = new Set(names.filter((module) => this.isRoot(module)));
    for (const module of modules) {
      const { requires = [], uses = [] } = this.info(module) ?? {};
      for (const { name, isStatic } of requires) if (!isStatic) modules.add(name);
      for (const provider of names) {
        if (uses.some((service) => this.info(provider)?.provides.has(service))) modules.add(provider);
      }
    }
    return modules;
  }

  private info(module: string): ModuleInfo | undefined {
    return remembered(this.infos, module, () => {
      const descriptor = this.image.find(module, "module-info.class");
      return descriptor && parseModuleInfo(descriptor.read(LIMITS.classBytes));
    });
  }
}
