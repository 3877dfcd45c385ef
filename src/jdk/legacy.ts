// JDK 8 and older: endorsed jars, boot jars and extensions, in that order. Jars that were added to the extensions are entries.
import path from "node:path";
import { baseName } from "../classfile/class-names.js";
import { Archive } from "../containers/archive.js";
import { FileBytes } from "../containers/bytes.js";
import type { Container } from "../containers/container.js";
import { Folder } from "../containers/folder.js";
import { Zip } from "../containers/zip.js";
import { ifReadable } from "../errors.js";
import { namesInDirectoryOrder, statOf } from "../system/files.js";
import type { Jdk, JdkCopy } from "./jdk.js";

const BOOT_JARS = ["resources", "rt", "sunrsasign", "jsse", "jce", "charsets", "jfr"];
/** What the builds of JDK 8 ship in lib/ext. */
const OWN_EXTENSION =
  /^(access-bridge.*|cldrdata|dnsns|icedtea-sound|jaccess|java-atk-wrapper|jfxrt|localedata|nashorn|sun(ec|jce_provider|mscapi|pkcs11)|zipfs)\.jar$/;

export class LegacyJdk implements Jdk {
  readonly ownsPackages = false;
  private readonly parts: { location: string; container: Container; isExtension: boolean }[] = [];
  readonly extensions: string[] = [];
  private providers: Map<string, string> | undefined;

  constructor(
    readonly home: string,
    readonly version: string,
    readonly feature: number,
    jre: string,
  ) {
    const lib = path.join(jre, "lib");
    const filesIn = (folder: string): string[] =>
      (ifReadable(() => namesInDirectoryOrder(path.join(lib, folder))) ?? []).map((name) =>
        path.join(lib, folder, name),
      );
    const open = (location: string): Container | undefined => {
      const stats = statOf(location);
      if (stats?.isDirectory()) return new Folder(location);
      return stats?.isFile()
        ? new Archive(new Zip(new FileBytes(location, stats), location, { isLenient: true }))
        : undefined;
    };
    const endorsed = filesIn("endorsed").filter((file) => /\.(jar|zip)$/i.test(file));
    for (const location of [
      ...endorsed,
      ...BOOT_JARS.map((name) => path.join(lib, `${name}.jar`)),
      path.join(jre, "classes"),
    ]) {
      const container = open(location);
      if (container !== undefined) this.parts.push({ location, container, isExtension: false });
    }
    // Every file there is searched, whatever its name, unless it is no archive.
    for (const location of filesIn("ext")) {
      const container = ifReadable(() => open(location));
      if (container === undefined) continue;
      if (OWN_EXTENSION.test(path.basename(location))) this.parts.push({ location, container, isExtension: true });
      else this.extensions.push(location);
    }
  }

  copies(name: string): JdkCopy[] {
    return this.parts.flatMap(({ location, container, isExtension }) => {
      const resource = container.find(name);
      return resource === undefined ? [] : [{ location, resource, isExtension }];
    });
  }

  providerOf(packageName: string): string | undefined {
    if (this.providers === undefined) {
      const providers = new Map<string, string>();
      for (const { location, container } of this.parts.toReversed()) {
        container.list().names.forEachFolder((folder) => providers.set(folder, location));
      }
      this.providers = providers;
    }
    return this.providers.get(packageName);
  }

  mayProvideIn(): boolean {
    return true;
  }

  exports(): boolean {
    return true;
  }

  isApi(packageName: string): boolean {
    return !/^sun\/(?!misc$)|\/internal(\/|$)/.test(packageName);
  }

  names(hasBase?: (base: string) => boolean): string[] {
    return this.parts.flatMap(({ container }) => {
      const { names } = container.list();
      const all = [...names.starts.keys()]
        .filter((position) => !names.isFolder(position))
        .map((position) => names.name(position));
      return all.filter((name) => hasBase?.(baseName(name).replace(/\.[^.]*$/, "")) !== false);
    });
  }
}
