// XML as trees of elements. Entities are left as they stand, so nothing outside the text is read.
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { detectEncoding } from "./text-file.js";

export type { XmlElement };

/**
 * Undefined for a text that is not well-formed. Only ASCII is wanted from it, so another code page does no harm.
 * `shorten` may take out what is not wanted.
 */
export function rootElementOf(bytes: Buffer, shorten = (text: string): string => text): XmlElement | undefined {
  try {
    const text = new TextDecoder(detectEncoding(bytes).replace("32", "8")).decode(bytes);
    return parseXml(shorten(text).trimStart(), { ignoreUndefinedEntities: true }).root ?? undefined;
  } catch {
    return undefined;
  }
}

export function childrenOf(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter((node) => node instanceof XmlElement) ?? [];
}

export function child(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((node): node is XmlElement => node instanceof XmlElement && node.name === name);
}

export function textOf(parent: XmlElement | undefined, name: string): string | undefined {
  return child(parent, name)?.text.trim();
}
