// Descriptors as slots. A slot holds the symbol of a class's internal name or of an array's descriptor, and is 0 for
// anything else. A long or a double takes two.
import { malformed } from "./constant-pool.js";
import type { SymbolId, Symbols } from "./symbols.js";

/** The second slot of a long or a double, which a frame drops together with the first. */
export const SECOND_HALF = -1;

/** The words of a parsed descriptor: how many slots its parameters and its result take, and then those. */
export enum SLOTS {
  parameters = 0,
  results = 1,
  first = 2,
}

enum CHAR {
  open = 0x28,
  close = 0x29,
  semicolon = 0x3b,
  D = 0x44,
  J = 0x4a,
  L = 0x4c,
  V = 0x56,
  bracket = 0x5b,
}

/** Where a descriptor's slots lie among the words of the table. A field's type counts as its result. */
export function slotsOf(symbols: Symbols, descriptor: SymbolId): number {
  return symbols.slotsAt(descriptor) || symbols.keepSlots(descriptor, parsed(symbols, descriptor));
}

function parsed(symbols: Symbols, descriptor: SymbolId): number[] {
  const { bytes } = symbols;
  const end = symbols.endOf(descriptor);
  const slots = [0, 0];
  let isInParameters = symbols.isMethodDescriptor(descriptor);
  for (let at = symbols.startOf(descriptor); at < end; at++) {
    const start = at;
    while (at < end - 1 && bytes[at] === CHAR.bracket) at++;
    const letter = bytes[at];
    if (letter === CHAR.L) while (at < end && bytes[at] !== CHAR.semicolon) at++;
    if (at === end) throw malformed("a descriptor is damaged");
    if (bytes[start] === CHAR.bracket) slots.push(symbols.ofPart(start, at + 1));
    else if (letter === CHAR.L) slots.push(at > start + 1 ? symbols.ofPart(start + 1, at) : 0);
    else if (letter === CHAR.J || letter === CHAR.D) slots.push(0, SECOND_HALF);
    else if (letter === CHAR.close) isInParameters = false;
    else if (letter !== CHAR.open && letter !== CHAR.V) slots.push(0);
    if (isInParameters) slots[SLOTS.parameters] = slots.length - SLOTS.first;
  }
  slots[SLOTS.results] = slots.length - SLOTS.first - slots[SLOTS.parameters];
  return slots;
}

/** The same as two lists, for code that meets few descriptors. */
export function slotListsOf(symbols: Symbols, descriptor: SymbolId): Record<"parameters" | "result", number[]> {
  const { words } = symbols;
  const slots = slotsOf(symbols, descriptor);
  const lists = { parameters: [] as number[], result: [] as number[] };
  const parameters = words[slots + SLOTS.parameters];
  for (let at = 0; at < parameters + words[slots + SLOTS.results]; at++)
    (at < parameters ? lists.parameters : lists.result).push(words[slots + SLOTS.first + at]);
  return lists;
}

export function isArray(symbols: Symbols, type: number): boolean {
  return type > 0 && symbols.startsWith(type, "[");
}

/** The type of an array's components; 0 for a primitive one, and for what is no array. */
export function componentOf(symbols: Symbols, array: number): number {
  if (!isArray(symbols, array)) return 0;
  const [start, end] = [symbols.startOf(array), symbols.endOf(array)];
  const letter = end - start < 3 ? 0 : symbols.bytes[start + 1];
  if (letter === CHAR.bracket) return symbols.ofPart(start + 1, end);
  return letter === CHAR.L && end - start > 3 ? symbols.ofPart(start + 2, end - 1) : 0;
}

/** The class at the bottom of an array, or the type itself. */
export function elementOf(symbols: Symbols, type: number): number {
  if (!isArray(symbols, type)) return type;
  const end = symbols.endOf(type);
  let at = symbols.startOf(type);
  while (at < end && symbols.bytes[at] === CHAR.bracket) at++;
  return end - at > 2 && symbols.bytes[at] === CHAR.L ? symbols.ofPart(at + 1, end - 1) : 0;
}

export function arrayOf(symbols: Symbols, component: SymbolId): SymbolId {
  const name = symbols.decode(component);
  return symbols.of(name[0] === "[" ? `[${name}` : `[L${name};`);
}
