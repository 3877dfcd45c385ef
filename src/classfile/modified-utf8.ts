// How class files write text (JVM specification 4.4.7). Unlike UTF-8, each half of a surrogate pair takes three bytes.

/** Undefined where the bytes are malformed. */
export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number): string | undefined {
  let text = "";
  for (let at = start; at < end; ) {
    const lead = bytes[at++];
    const following = lead < 0x80 ? 0 : lead >> 5 === 6 ? 1 : lead >> 4 === 14 ? 2 : -1;
    if (following < 0 || at + following > end) return undefined;
    let unit = following === 0 ? lead : lead & (0x3f >> following);
    for (let left = following; left > 0; left--) unit = (unit << 6) | (bytes[at++] & 0x3f);
    text += String.fromCharCode(unit);
  }
  return text;
}

/** The shortest form, so that one text has one spelling. NUL stays one byte. */
export function encodeModifiedUtf8(text: string): Buffer {
  const bytes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit < 0x80) bytes.push(unit);
    else if (unit < 0x800) bytes.push(0xc0 | (unit >> 6), 0x80 | (unit & 0x3f));
    else bytes.push(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  }
  return Buffer.from(bytes);
}
