// The errors of the JVM, in the wordings of HotSpot 8 to 25, OpenJ9 and Android.

import { packageOf } from "../../classfile/class-names.js";
import { descriptorOf } from "../../classfile/java-syntax.js";
import { SERVLET_API } from "../../ecosystem/frameworks.js";
import type { Thrown } from "../../summaries/edge-condition.js";
import { unique } from "../../system/collections.js";
import type { Symptom } from "../symptom.js";
import { classesIn, type Form, form, internal, memberSymptom, type Reader, readMember } from "./forms.js";
import { MODULE_FORMS } from "./module-forms.js";
import type { Sighting } from "./traces.js";

const about =
  (kind: "missing-class" | "final" | "abstract-class" | "circular" | "initialiser" | "preview" | "other-api"): Reader =>
  ([name]) => ({ kind, owner: internal(name) });
const interfaceSymptom =
  (isExpected: boolean): Reader =>
  ([name]) => ({ kind: "interface", owner: internal(name), isExpected });
const subtypeSymptom: Reader = ([owner, other]) => ({
  kind: "subtype",
  owner: internal(owner),
  other: internal(other),
});
const sealedSymptom: Reader = ([other, owner]) => ({ kind: "sealed", owner: internal(owner), other: internal(other) });
const CHANGE = "(?:IncompatibleClassChange|Verify)Error: ";
const TOO_NEW = "UnsupportedClassVersionError: ";
const NOT_FOUND = "(?:NoClassDefFoundError|ClassNotFoundException): ";

/** The first form that matches and reads decides. */
export const JVM_FORMS: Form[] = [
  form("NoClassDefFoundError: Could not initialize class CLASS", about("initialiser")),
  form(String.raw`NoClassDefFoundError: CLASS \(initialization failure\)`, about("initialiser")),
  form("ExceptionInInitializerError", () => ({ kind: "initialiser", owner: undefined })),
  form(String.raw`NoClassDefFoundError: CLASS \(wrong name: CLASS\)`, ([a, b]) => ({
    kind: "wrong-name",
    owner: internal(a),
    other: internal(b),
  })),
  form(String.raw`${NOT_FOUND}(?:Failed resolution of: )?\[*LCLASS;`, about("missing-class")),
  // A lone word is a class only where nothing follows it. Anything else is a sentence with the name somewhere in it.
  form(String.raw`${NOT_FOUND}CLASS(?:\s*$|\s*[;"\]]|\s+\[in thread|\s+from \[Module)`, (groups, sighting) =>
    /^(null|[a-z]+)$/.test(groups[0]) && !sighting.frames.length && !CAUSE_OF_LAUNCHER.test(sighting.before)
      ? undefined
      : about("missing-class")(groups, sighting),
  ),
  form(`${NOT_FOUND}(.+)`, ([sentence], sighting) => {
    const [first] = sentence.split(/[\s,;:]/);
    const [name = /^[\w$]+([./][\w$]+)+$/.test(first) ? first : undefined] = classesIn(
      sentence.replace(/ on path: .*|\(.*/, ""),
    );
    if (name === undefined) return undefined;
    return /\b(provider for|implementation of)\b/i.test(sentence)
      ? { kind: "no-provider", service: internal(name) }
      : about("missing-class")([name], sighting);
  }),
  form("TypeNotPresentException: Type CLASS not present", about("missing-class")),

  form("NoSuchFieldError: Class CLASS does not have member field '(\\S+) ([^' ]+)'", ([owner, type, name]) => ({
    kind: "missing-member",
    owner: internal(owner),
    member: { name, descriptor: descriptorOf(type) },
  })),
  form("NoSuchFieldError: No (?:\\w+ )?field (\\S+) of type (\\S+) in class LCLASS;", ([name, descriptor, owner]) => ({
    kind: "missing-member",
    owner,
    member: { name, descriptor },
  })),
  form('NoSuchFieldError: ([^\\s./\'"\\\\]+)(?=\\s*$|"|\\s+\\[in|\\s+at )', ([field]) => ({
    kind: "unowned-field",
    field,
  })),
  form("NoSuchMethodError: CLASS: method MEMBER not found", ([owner, text]) =>
    memberSymptom("missing-member", text, owner),
  ),
  form("NoSuchMethodError: [Nn]o (?:\\w+ )?method MEMBER in class LCLASS;", ([text, owner]) =>
    memberSymptom("missing-member", text, owner),
  ),
  form(
    String.raw`NoSuchMethodException: no such (?:method|constructor): ([^\s(]+)\(([^)]*)\)`,
    ([name, parameters]) => {
      // Method handles give types by their simple names, so only the name of the member can be used.
      const found = readMember(`${name}()`);
      return found && parameters === "" ? { kind: "missing-member", ...found } : undefined;
    },
  ),
  form("NoSuch(?:MethodError|MethodException|FieldError): MEMBER", ([text]) => memberSymptom("missing-member", text)),
  form(
    "AbstractMethodError: Receiver class CLASS does not define or inherit an implementation of the resolved method '?(?:abstract )?([^']+?\\)\\S*?)'? of (?:abstract class|interface|class) CLASS",
    ([owner, text, other]) => {
      const member = readMember(text)?.member;
      return member && { kind: "unimplemented", owner: internal(owner), member, other: internal(other) };
    },
  ),
  form(
    `AbstractMethodError: (?:abstract method "|Missing implementation of resolved method '(?:abstract )?)([^'"]+)`,
    ([text]) => ({
      kind: "unnamed",
      thrown: "AbstractMethodError",
      memberName: readMember(text)?.member.name,
    }),
  ),
  form("AbstractMethodError: (?:Method )?MEMBER", ([text]) => memberSymptom("unimplemented", text)),

  form(
    `${CHANGE}Expect(?:ed|ing) (static|non-static|instance not static) (?:method|field) MEMBER`,
    ([expected, text]) => {
      const found = readMember(text);
      return found && { kind: "static", ...found, isExpected: expected === "static" };
    },
  ),
  form(`${CHANGE}Found interface CLASS, but class was expected`, interfaceSymptom(false)),
  form(`${CHANGE}Found class CLASS, but interface was expected`, interfaceSymptom(true)),
  form(`${CHANGE}Method MEMBER must be (Interface)?Methodref constant`, ([text, isInterface]) => {
    const found = readMember(text);
    return found && { kind: "interface", owner: found.owner, isExpected: isInterface === undefined };
  }),
  form(`${CHANGE}class \\S+ has interface CLASS as super class`, interfaceSymptom(false)),
  form(
    `${CHANGE}class \\S+ can ?not (?:implement|extend) CLASS, because it is not an interface`,
    interfaceSymptom(true),
  ),
  form("LambdaConversionException: (?:Functional|Marker) interface CLASS is not an interface", interfaceSymptom(true)),
  form("LambdaConversionException: CLASS is not an interface", interfaceSymptom(true)),
  form(
    "LambdaConversionException: .*?(?:class|interface) CLASS(?: is not convertible to|; not a subtype of implementation type) (?:class|interface) CLASS",
    subtypeSymptom,
  ),
  form(`${CHANGE}class \\S+ cannot inherit from final class CLASS`, about("final")),
  form(`${CHANGE}class CLASS cannot (?:inherit from|implement|extend) sealed (?:class|interface) CLASS`, sealedSymptom),
  form(
    `${CHANGE}Failed [\\w ]+ check: (?:non-public )?(?:sub)?class CLASS .*?(?:sealed class|permitted subclass of) CLASS`,
    sealedSymptom,
  ),
  form(`${CHANGE}class \\S+ overrides final method MEMBER`, ([text]) => memberSymptom("final-member", text)),
  form(`${CHANGE}Class '?CLASS'? does not implement (?:the requested )?interface '?CLASS`, subtypeSymptom),
  form(String.raw`${CHANGE}Conflicting default methods: (\S+)\.([^\s.]+) `, ([, memberName]) => ({
    kind: "unnamed",
    thrown: "IncompatibleClassChangeError",
    memberName,
  })),
  form(String.raw`VerifyError: (?:\(class: CLASS,)?`, ([named], { following }) => {
    const report = following.join("\n");
    const from = named ?? /Location:\s+(?:\S+\s+)*?([^\s.(]+)\.[^\s.(]+\(/.exec(report)?.[1];
    const [, owner, other] = /Type '([^']+)' .*is not assignable to '([^']+)'/.exec(report) ?? [];
    // Protected access fails in the same words, about the class that makes it.
    return owner === undefined || other === from
      ? { kind: "unnamed", thrown: "VerifyError", from }
      : { kind: "subtype", owner: internal(owner), other: internal(other), from };
  }),
  form("InstantiationError: CLASS", about("abstract-class")),
  form("ClassCircularityError: CLASS", about("circular")),

  form(String.raw`${TOO_NEW}CLASS has been compiled by .*?version (\d+)\.\d+\).*?up to (\d+)`, versionSymptom),
  form(String.raw`${TOO_NEW}CLASS ?: Unsupported major.minor version (\d+)`, versionSymptom),
  form(`${TOO_NEW}JVMCFRE003 bad major version; class=CLASS`, versionSymptom),
  form(
    String.raw`${TOO_NEW}JVMCFRE199E bad major version (\d+)\S* of class=CLASS, the maximum supported major version is (\d+)`,
    ([major, name, supported]) => versionSymptom([name, major, supported]),
  ),
  form(`${TOO_NEW}Preview features are not enabled for CLASS`, about("preview")),
  form(String.raw`${TOO_NEW}CLASS \(class file version \S+ was compiled with preview features`, about("preview")),
  ...MODULE_FORMS,
  form("IllegalAccessError: Update to (?:non-)?static final field MEMBER", ([text]) =>
    memberSymptom("final-member", text),
  ),
  form("IllegalAccessError: class CLASS tried to access (?:\\w+ )*?(?:method|field) MEMBER", ([from, text]) =>
    accessSymptom(text, from),
  ),
  form("IllegalAccessError: tried to access (?:method|field) MEMBER from class CLASS", ([text, from]) =>
    accessSymptom(text, from),
  ),
  form("IllegalAccessError: (?:tried|failed) to access class CLASS from class CLASS", ([owner, from]) =>
    classAccessSymptom(owner, from),
  ),
  form(
    "IllegalAccessError: (?:.*?: )?class CLASS (?:\\(.*?\\) )?cannot access (?:class|its (?:abstract )?superclass|its superinterface) CLASS",
    ([from, owner]) => classAccessSymptom(owner, from),
  ),
  // An implementation that is not public.
  form("IllegalAccessError: ('[^']+'|[^\\s(]+\\(\\S*\\)\\S+$)", ([text]) => accessSymptom(text, "")),

  form("ClassCastException: (?:class )?CLASS (?:cannot be cast to|incompatible with) (?:class )?CLASS", castSymptom),
  form("ClassCastException: Cannot cast CLASS to CLASS", castSymptom),
  form("UnavailableException: (?:Servlet|Filter) class CLASS is not a (?:javax|jakarta)", about("other-api")),
  form(
    '(?:LinkageError): loader .*?(?:for the type |different type with name "?|wants to load (?:class|interface) |for type |class definition for (?:name: ")?)CLASS',
    ([name], { text }) => twoLoaders(name, text),
  ),
  form(
    "SecurityException: (?:Invalid signature file digest|no manif(?:i)?est section|invalid \\S+ signature file digest|Invalid signature file)",
    () => ({ kind: "signature", file: undefined }),
  ),
  form(String.raw`SecurityException: \S+ digest error for (\S+)`, ([file]) => ({ kind: "signature", file })),
  form('SecurityException: class "CLASS"\'s signer information does not match', ([name]) => ({
    kind: "split",
    folder: packageOf(internal(name)),
  })),
  form("SecurityException: [Ss]ealing violation: (?:can't seal )?package CLASS", ([name]) => ({
    kind: "split",
    folder: internal(name),
  })),
  form(
    "ServiceConfigurationError: CLASS: (?:Provider )?(?:class )?CLASS (not found|not a subtype|Unable to get public no-arg constructor)",
    providerSymptom,
  ),
  form(
    "ServiceConfigurationError: CLASS: .*Illegal (?:provider-class name|configuration-file syntax):? ?(.*)",
    providerSymptom,
  ),
  // Older JDKs name no class in these.
  form(
    "(AbstractMethodError|IncompatibleClassChangeError|NoSuchMethodError|NoSuchFieldError|IllegalAccessError|NoClassDefFoundError|VerifyError)\\b",
    ([name]) => ({
      kind: "unnamed",
      thrown: name as Thrown,
    }),
  ),
];

const CAUSE_OF_LAUNCHER = /: java\.lang\.$/;

function accessSymptom(text: string, from: string): Symptom | undefined {
  const found = readMember(text);
  return found?.owner ? { kind: "access", ...found, from: internal(from) } : undefined;
}

function classAccessSymptom(owner: string, from: string): Symptom {
  return { kind: "access", owner: internal(owner), member: undefined, from: internal(from) };
}

/** Some wordings leave out the versions. A major of 0 stands for one that is not known. */
function versionSymptom([name, major = "0", supported]: string[]): Symptom {
  return { kind: "version", owner: internal(name), major: Number(major), supported: Number(supported) || undefined };
}

function providerSymptom([service, provider, how]: string[]): Symptom {
  return {
    kind: "bad-provider",
    service: internal(service),
    provider: internal(provider),
    isForeign: how === "not a subtype",
  };
}

function castSymptom([from, to]: string[], { text }: Sighting): Symptom | undefined {
  if (from === to) return twoLoaders(from, text);
  return SERVLET_API.packages.test(internal(to)) ? { kind: "other-api", owner: internal(from) } : undefined;
}

function twoLoaders(name: string, text: string): Symptom {
  const named = text.matchAll(/loader (?:\(instance of ([^\s)]+)\)|('[^']+'|[\w.$]+\.[\w$]+)( @[\da-f]+)?)/g);
  return {
    kind: "two-loaders",
    owner: internal(name),
    loaders: unique(Array.from(named, ([, old, loader, id = ""]) => old?.replaceAll("/", ".") ?? loader + id)),
  };
}
