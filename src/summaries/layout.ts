// How a class summary lies in an array of 32-bit words. Every name in it is a symbol.

/** How much of a class a summary holds. Each includes those before it. */
export enum DEPTH {
  /** Its supertypes and members, which is all that linking against it needs. */
  outline = 1,
  /** What its code refers to in other classes. */
  references = 2,
  /** Its call sites, and the assignments that the verifier must check. */
  code = 3,
}

/** The first words. Those from `interfaces` on tell where a section starts, counted from the start of the summary. */
export enum HEAD {
  depth = 0,
  minor = 1,
  major = 2,
  access = 3,
  name = 4,
  superclass = 5,
  nestHost = 6,
  traits = 7,
  /** Each the symbol of a cause, or 0. */
  referenceDamage = 8,
  assignmentDamage = 9,
  interfaces = 10,
  permitted = 11,
  /** A `MEMBER` for each field, and then for each method. */
  members = 12,
  /** A `ROW` for each way in which the code uses a constant. */
  references = 13,
  /** What rows of call sites and method handles point at. See `handles.ts`. */
  handles = 14,
  /** A `METHOD` for each member, and one more that ends the last one's sites. */
  methods = 15,
  /** A `SITE` for each instruction that can lead somewhere. */
  sites = 16,
  /** Pairs of words. See `assignments.ts`. */
  assignments = 17,
  /** The classes whose names it holds as text. */
  names = 18,
  end = 19,
  size = 20,
}

export enum TRAIT {
  isSealed = 1,
  /** A framework that scans the classpath would notice it. */
  isAnnotated = 2,
  /** It or a member has an annotation that a framework may act on. */
  hasAnnotations = 4,
  /** It holds the name of a class as text, or names a linkage error. */
  probes = 8,
  /** It names Throwable or Error, and so may catch anything. */
  mayCatchAll = 16,
  asksJavaVersion = 32,
}

export enum MEMBER {
  name = 0,
  descriptor = 1,
  access = 2,
  size = 3,
}

/** For a call site or a handle, the first three are its record among the handles, a file that it names, and its damage. */
export enum ROW {
  owner = 0,
  name = 1,
  descriptor = 2,
  kind = 3,
  size = 4,
}

/** A row's kind holds, from the lowest bit: its constant's tag, these flags, its uses, and its constant. Rows are sorted by the last two. */
export enum KIND {
  tagMask = 31,
  /** It is another class's, and is used where no handler takes a linkage error. */
  isOpen = 32,
  /** One of the JDK's ways to look something up by name. */
  asks = 64,
  /** A field or a method whose value may come from a probe. */
  mayBeFlag = 128,
  /** It makes or calls something that is known only by name. */
  reflects = 256,
  usesShift = 9,
  usesMask = 63,
  constantShift = 15,
}

export enum METHOD {
  /** Counted from the start of the section of sites. */
  firstSite = 0,
  /** Its `METHOD_TRAIT`s, or the negated symbol of the cause of its damage. */
  traits = 1,
  size = 2,
}

export enum METHOD_TRAIT {
  /** It holds the name of a class, or looks something up by name. */
  asks = 1,
  mayReadFlag = 2,
  /** It recovers from a linkage error. */
  tries = 4,
}

export enum SITE {
  /** An `EdgeCondition`, with a `SITE_KIND` above it. */
  condition = 0,
  /** For a text, its symbol. Else its row, and above that the errors that a handler names only to throw another. */
  subject = 1,
  size = 2,
  rowBits = 20,
  rowMask = (1 << rowBits) - 1,
}

export enum SITE_KIND {
  reference = 0,
  classLiteral = 1,
  /** A text that is the name of a class. */
  className = 2,
  /** A text that may be the name of a file that lists classes. */
  fileName = 3,
}
