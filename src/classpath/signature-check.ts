// Whether a signed jar is still what was signed.

import { createHash } from "node:crypto";
import type { Resource } from "../containers/resource.js";
import { LIMITS } from "../system/limits.js";
import type { OpenEntry } from "./entry.js";
import { type Headers, Manifest, readManifestBytes } from "./manifest.js";
import { signaturesOf } from "./signatures.js";

const DIGESTS = ["sha-256", "sha-384", "sha-512"];

export interface SignatureCheck {
  /** Why the JVM rejects every file of the jar, if it does. */
  whole: string | undefined;
  /** Why it rejects one. */
  of(resource: Resource): string | undefined;
}

export function signatureCheck(entry: OpenEntry): SignatureCheck {
  const lists = signaturesOf(entry)
    .map(({ list }) => list())
    .filter((list) => list.hasStrongDigests);
  if (lists.length === 0 || entry.zip === undefined) return { whole: undefined, of: () => undefined };
  /** Undefined where the headers record no digest. */
  const matches = (headers: Headers | undefined, suffix: string, bytes: Buffer): boolean | undefined => {
    const digest = DIGESTS.find((each) => headers?.has(`${each}-digest${suffix}`));
    if (digest === undefined) return undefined;
    return (
      headers?.get(`${digest}-digest${suffix}`) === createHash(digest.replace("-", "")).update(bytes).digest("base64")
    );
  };
  const manifest = readManifestBytes(entry.zip) ?? Buffer.alloc(0);
  const whyRejected = (list: Manifest): string | undefined => {
    if (matches(list.main, "-manifest", manifest)) return undefined;
    // Sections may have been added since, so each is compared on its own.
    const [main, ...rest] = manifest
      .toString("latin1")
      .split(/(?<=(?:\r\n|\n|\r(?!\n)){2})/)
      .map((text) => Buffer.from(text, "latin1"));
    if (matches(list.main, "-manifest-main-attributes", main) === false)
      return "the jar's manifest was changed after the jar was signed";
    const sections = new Map(rest.map((bytes) => [new Manifest(bytes).main.get("name"), bytes]));
    const isLost = [...list.sections].some(
      ([name, headers]) => !sections.has(name) || matches(headers, "", sections.get(name) as Buffer) === false,
    );
    return isLost ? "the jar's manifest was replaced after the jar was signed" : undefined;
  };
  return {
    whole: lists.map(whyRejected).find(Boolean),
    of(resource) {
      const section = entry.manifest?.sections.get(resource.path);
      const isChanged = section && matches(section, "", resource.read(LIMITS.classBytes)) === false;
      // A search of the signed lists is slow, and matters only for a file that has changed.
      return isChanged && lists.some((list) => list.hasSection(resource.path))
        ? "it was changed after its jar was signed"
        : undefined;
    },
  };
}
