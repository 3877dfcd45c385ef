// Errors that name no exception, or whose exception says nothing: those of the launcher, the compiler and frameworks.

import { isCapitalised, isClassLike } from "../../classfile/class-names.js";
import { JDBC_DRIVER, PROVIDER_MESSAGES } from "../../ecosystem/providers.js";
import { type Form, form, internal, memberSymptom, type Reader } from "./forms.js";
import type { Sighting } from "./traces.js";

/** `sign` finds it anywhere in a line. */
interface Message extends Form {
  sign: string;
}

function message(sign: string, rest: string, read: Reader): Message {
  return { sign, ...form(`.*?(?:${sign})${rest}`, read) };
}

/** In Chinese, Japanese and Korean a name touches the words around it. */
const NAME = String.raw`\s*([^\s,;\u3000-\ud7ff\uff00-\uffef]+)`;
const LAUNCHER: [kind: "main-class" | "no-main", before: string][] = [
  ["main-class", "(?:Could not find or load|Unable to initialize|LinkageError occurred while loading) main class"],
  [
    "main-class",
    "Fehler: Hauptklasse|cargado la clase principal|charger la classe principale|caricare la classe principale|carregar a classe principal",
  ],
  [
    "main-class",
    "ladda huvudklassen|エラー: メイン・クラス|오류: 기본 클래스|找不到或无法加载主类|找不到或無法載入主要類別",
  ],
  [
    "no-main",
    "Main method (?:not found|is not static|must return a value of type void) in class|Hauptmethode in Klasse|método principal en la clase",
  ],
  [
    "no-main",
    "principale est introuvable dans la classe|non è stato trovato nella classe|main não foi encontrado na classe|finns inte i klassen",
  ],
  [
    "no-main",
    "no non-private zero argument constructor found in class|(?:abstract|non-static inner) class(?= \\S+ (?:constructor )?can not be in)",
  ],
  ["no-main", "メイン・メソッドがクラス|错误: 在类|錯誤: 在類別|오류:(?= \\S+ 클래스에서 기본)"],
];
const NO_MAIN_ATTRIBUTE = [
  "(?:no main manifest attribute|kein Hauptmanifestattribut), in|atributo de manifiesto principal en|attribut manifest principal dans",
  "attributo manifest principale in|atributo de manifesto principal em|inget huvudmanifestattribut i",
].join("|");

const sourceIn = ({ before }: Sighting): string | undefined => /(\S+\.java):(?:\d+|\[\d+,\d+\])/.exec(before)?.[1];
const logging =
  (fault: "none" | "several" | "generation", wants?: string): Reader =>
  () => ({ kind: "logging", fault, wants });
const missing: Reader = ([name]) =>
  isClassLike(name) ? { kind: "missing-class", owner: internal(name), isRetold: true } : undefined;
const resource: Reader = ([name]) => ({ kind: "resource", name: name.replace(/^classpath:/, ""), isBundle: false });

export const MESSAGE_FORMS: Message[] = [
  ...LAUNCHER.map(([kind, before]) =>
    message(before, NAME, ([name]) => ({
      kind,
      owner: name.replace(/\.$/, "").replace(/[.\\]/g, "/"),
    })),
  ),
  message(
    "Unable to access jarfile|Invalid or corrupt jarfile|Zugriff auf (?:Jar|JAR)-Datei",
    " (.+?)(?: nicht möglich)?$",
    ([file]) => ({ kind: "jar-file", file }),
  ),
  message(
    "Unrecognized VM option|Unrecognized option:|Invalid (?:maximum heap|initial heap|thread stack) size:|Could not create the Java Virtual Machine",
    "",
    () => ({ kind: "options" }),
  ),
  message("JavaFX runtime components are missing", "", () => ({ kind: "javafx" })),
  message(NO_MAIN_ATTRIBUTE, " (.+)", ([file]) => ({ kind: "main-attribute", file })),
  message(
    "にメイン・マニフェスト属性|에 기본 Manifest 속성|中没有主清单属性|中沒有主要資訊清單屬性",
    "",
    (_, { before }) => ({
      kind: "main-attribute",
      file: before.trim().split(" ").at(-1) ?? "",
    }),
  ),

  message(
    "package(?= \\S+ does not exist)|Package(?= \\S+ ist nicht vorhanden)|パッケージ(?=\\S+は存在しません)|程序包(?=\\S+不存在)",
    NAME,
    ([name], sighting) => ({
      kind: "package",
      folder: internal(name),
      source: sourceIn(sighting),
    }),
  ),
  message("error: module not found:", NAME, ([name]) => ({ kind: "layer", fault: "not-found", names: [name] })),
  message("module(?= \\S+ does not have a (?:Module)?MainClass attribute)", NAME, ([file]) => ({
    kind: "main-attribute",
    file,
  })),
  message("cannot find symbol", "", (_, sighting) => {
    const report = sighting.following.slice(0, 5).join("\n");
    const [, kind, name] = /symbol\s*:\s+(class|method|variable|static) ([\w$]+)/.exec(report) ?? [];
    const [, place, type] = /location: (package|class|interface|variable \S+ of type) ([\w$.]+)/.exec(report) ?? [];
    if (name === undefined) return undefined;
    if (place === "package" && kind === "class") return { kind: "missing-class", owner: internal(`${type}.${name}`) };
    const isMember =
      type !== undefined &&
      kind !== "class" &&
      !(kind === "variable" && isCapitalised(name) && name !== name.toUpperCase());
    return {
      kind: "symbol",
      type: isMember ? type : name,
      memberName: isMember ? name : undefined,
      isMethod: kind === "method",
      source: sourceIn(sighting),
    };
  }),
  message("class file for", " CLASS not found", missing),
  message("bad class file:", String.raw` .*?([^\s()]+)\.class\)?`, ([file], { text, following }) => {
    const [, major, supported] =
      /wrong version (\d+)\.\d+, should be (\d+)/.exec(text + following.slice(0, 2).join()) ?? [];
    return major === undefined
      ? undefined
      : { kind: "version", owner: file.replace(/^\//, ""), major: Number(major), supported: Number(supported) };
  }),

  message("The following method did not exist", "", (_, { following }) => {
    const text = /'[^'\n]+\)'|[^\s'"\\(]+\([^)]*\)\S*/.exec(following.slice(0, 6).join("\n"))?.[0];
    return text === undefined ? undefined : memberSymptom("missing-member", text);
  }),
  message("A required class was missing while executing", String.raw` \S+: CLASS`, ([name]) => ({
    kind: "missing-class",
    owner: internal(name),
  })),
  message(
    "Duplicate class|Program type already present:",
    " CLASS(?: found in (?:the following )?modules:? (.+))?",
    ([name, holders]) => (isClassLike(name) ? { kind: "duplicate", owner: internal(name), holders } : undefined),
  ),
  message(
    '(?:Cannot|Could not|Unable to|Failed to) (?:load|find) (?:JDBC )?(?:driver )?class(?! "org.slf4j.impl)',
    String.raw`:? [\['"]?CLASS`,
    missing,
  ),

  message(
    "Class path contains SLF4J bindings targeting|The requested version \\S+ by your slf4j (?:binding|provider)|slf4j-api 1\\.\\d\\.x \\(or later\\) is incompatible",
    "",
    logging("generation"),
  ),
  message(
    'No SLF4J providers were found|Failed to load class "org.slf4j.impl.StaticLoggerBinder"',
    "",
    logging("none"),
  ),
  message(
    "LoggerFactory is not a Logback LoggerContext|(?<=LoggerFactory )cannot be cast to (?:class )?ch.qos.logback",
    "",
    logging("several", "logback"),
  ),
  message(
    "Class path contains multiple SLF4J|Detected both \\S+ AND|cannot be present with log4j-to-slf4j",
    "",
    logging("several"),
  ),
  message("No suitable driver(?: found for)?", String.raw`(?: "?jdbc:([\w-]+)|$)`, ([scheme = ""]) => ({
    kind: "no-provider",
    service: JDBC_DRIVER,
    scheme: scheme.toLowerCase(),
  })),
  ...PROVIDER_MESSAGES.map(([sign, service]) =>
    message(sign, "", () => ({ kind: "no-provider", service: internal(service) })),
  ),

  message("Can't find bundle for base name", String.raw` ([^\s,]+)`, ([name]) => ({
    kind: "resource",
    name,
    isBundle: true,
  })),
  message(String.raw`class path resource(?= \S+ cannot be (?:opened|resolved))`, String.raw` \[([^\]]+)\]`, resource),
  message(
    "Could not (?:find|locate)(?: cfg.xml)? resource|resource not found on classpath:",
    String.raw` [\['"]?([^\s\]'",]+)`,
    resource,
  ),
];

/** Surefire's summary drops the package and the last word of an exception's name. The first two tests only save time. */
const SUMMARY =
  /(?<= )(?=[ACEINUV])(?<=[»?�] |:\d+ |Test\S* )(NoClassDefFound|ClassNotFound|NoSuchMethod|NoSuchField|AbstractMethod|IncompatibleClassChange|UnsupportedClassVersion|IllegalAccess|ExceptionInInitializer|Verify)(?: |$)/;

export const MESSAGE_SIGN = new RegExp([...MESSAGE_FORMS.map(({ sign }) => sign), SUMMARY.source].join("|"));

export function inFull(text: string): string {
  const name = SUMMARY.exec(`» ${text}`);
  if (name?.index !== 2) return text;
  // A name that was cut short is no name.
  const rest = text.slice(name[0].length).replace(/\S*\.\.\.$/, "");
  return `${name[1]}${name[1] === "ClassNotFound" ? "Exception" : "Error"}${rest && `: ${rest}`}`;
}
