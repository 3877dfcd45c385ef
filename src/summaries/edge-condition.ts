// What the code around an instruction does to it: how surely it runs, and which of its errors are caught.

export const THROWN = [
  "NoClassDefFoundError",
  "ClassNotFoundException",
  "UnsupportedClassVersionError",
  "VerifyError",
  "IncompatibleClassChangeError",
  "NoSuchMethodError",
  "NoSuchFieldError",
  "AbstractMethodError",
  "IllegalAccessError",
  "InstantiationError",
] as const;

export type Thrown = (typeof THROWN)[number];

/** A set of errors has a bit for each. */
export const ERROR_BITS = 10;
export const EVERY_ERROR = (1 << ERROR_BITS) - 1;

export function bitOf(thrown: Thrown): number {
  return 1 << THROWN.indexOf(thrown);
}

/** How sure it is that code runs, from the most to the least. */
export enum LEVEL {
  /** On every path that does not throw. */
  certain = 0,
  /** Behind a condition. */
  direct = 1,
  /** Through one of several overrides, a callback or a service. */
  dispatched = 2,
  /** Through reflection that is only guessed at. */
  guessed = 3,
  /** Only once something else has failed: in a handler, or on the way to a `throw`. */
  handling = 4,
  /** Behind a guard. */
  guarded = 5,
}

/**
 * From the lowest bit: the level, the errors that are caught by name, and those that only a catch of Throwable or
 * Error takes. The bits above are free, and are ignored.
 */
export type EdgeCondition = number;

const LEVEL_BITS = 3;
const LEVEL_MASK = (1 << LEVEL_BITS) - 1;
export const CONDITION_BITS = LEVEL_BITS + 2 * ERROR_BITS;

export function conditionOf(level: number, caught: number, caughtAsThrowable: number): EdgeCondition {
  return level | (caught << LEVEL_BITS) | (caughtAsThrowable << (LEVEL_BITS + ERROR_BITS));
}

export function conditionAt(level: number): EdgeCondition {
  return conditionOf(level, level === LEVEL.guarded ? EVERY_ERROR : 0, 0);
}

export const AT_ONCE = conditionAt(LEVEL.certain);
export const GUESS = conditionAt(LEVEL.guessed);

export function levelIn(condition: EdgeCondition): number {
  return condition & LEVEL_MASK;
}

export function caughtIn(condition: EdgeCondition): number {
  return (condition >> LEVEL_BITS) & EVERY_ERROR;
}

export function caughtAsThrowableIn(condition: EdgeCondition): number {
  return (condition >> (LEVEL_BITS + ERROR_BITS)) & EVERY_ERROR;
}

/** The same, but no surer than `level`. */
export function atMost(condition: EdgeCondition, level: number): EdgeCondition {
  return levelIn(condition) >= level ? condition : (condition & ~LEVEL_MASK) | level;
}
