// The JDK's own classes, which come before everything on the classpath.
import type { ModuleInfo } from "../classfile/module-info.js";
import type { Container } from "../containers/container.js";
import type { Resource } from "../containers/resource.js";

export interface JdkCopy {
  /** `jrt:/java.xml`, or a boot jar of JDK 8. */
  location: string;
  resource: Resource;
  /** Set in the lib/ext of JDK 8, which comes after the boot append path. */
  isExtension?: boolean;
}

export interface Jdk {
  home: string;
  version: string;
  /** The Java release, such as 17. */
  feature: number;
  /** The files that were added to the lib/ext of JDK 8. */
  extensions?: string[];
  /** Unset before JDK 9. */
  modules?: SystemModules;
  /** What `getResources` returns before it reaches the classpath. */
  copies(name: string): JdkCopy[];
  /** The location that has a package, given with slashes. */
  providerOf(packageName: string): string | undefined;
  /** False where it has nothing in a package or below it. */
  mayProvideIn(packageName: string): boolean;
  /** Whether its packages are closed to the classpath whole, as modules are. JDK 8 hides class by class. */
  ownsPackages: boolean;
  /** Whether code on the classpath may use a package. */
  exports(packageName: string): boolean;
  /** Whether a package is meant for programs to use, whatever this release lets them reach. */
  isApi(packageName: string): boolean;
  /** Names in the JDK, narrowed by their file name without its suffix. */
  names(hasBase?: (base: string) => boolean): string[];
}

/** The modules of a JDK's image, whether or not they are resolved. */
export interface SystemModules {
  names: string[];
  info(module: string): ModuleInfo | undefined;
  /** The one that has a package. */
  holderOf(packageName: string): string | undefined;
  filesOf(module: string): Container;
  /** The same JDK with just these modules resolved. */
  resolving(modules: ReadonlySet<string>): Jdk;
}
