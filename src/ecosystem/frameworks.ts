// How frameworks find, start and load an application's classes.

/** Annotations that compilers and documentation leave, and no framework acts on. */
export const INERT_ANNOTATIONS =
  /^L(java\/lang\/|kotlin\/|scala\/|groovy\/transform\/)|\/(Nullable|Nonnull|NonNull\w*|NotNull|NullMarked|CheckForNull|Immutable|ThreadSafe|API|Beta|Deprecated|Generated\w*|Interface(Audience|Stability)\$\w+);$/;

/** Indexes and settings, which may list classes. */
const INDEX_FILES = /^\/?(META-INF\/[^\s%*]+|[\w./-]+\.(properties|xml|ya?ml|conf))/;

/** Of those, the ones that describe the jar, are followed in another way, or only repeat the conditions of classes. */
export const NO_INDEX_FILES =
  /^META-INF\/((services|maven|versions|native-image|proguard|resources)\/|MANIFEST\.MF|INDEX\.LIST|spring-autoconfigure-metadata)|\.(class|json|xsd|dtd|html)$/;

/** The file or the folder of such files that a constant names, if it does. */
export function indexFileIn(text: string): string | undefined {
  const name = text.length > 200 ? undefined : INDEX_FILES.exec(text.replace(/^classpath\*?:/, ""))?.[1];
  return name === undefined || NO_INDEX_FILES.test(name) ? undefined : name;
}

/** The launcher starts a subclass of `application` without a main method, and from Java 9 on only with that module. */
export const JAVAFX = {
  application: "javafx/application/Application",
  module: "javafx.graphics",
  modules: /^javafx\.[a-z]+$/,
};

/** On a stack, these show that the test classpath was in use. */
export const TEST_RUNNERS =
  /^(org\/(junit|testng|spockframework|scalatest)|junit|org\/apache\/maven\/surefire|org\/gradle\/api\/internal\/tasks\/testing)\//;

/** Main classes that run other people's code, so that their own packages are not the user's. */
export const LAUNCHERS =
  /^(clojure|groovy|scala|kotlin|sbt|xsbt|org\/(jruby|python|gradle|codehaus\/(groovy|plexus)|jetbrains|eclipse\/(jetty|equinox)|apache\/(catalina|maven|spark|tools\/ant)|springframework\/boot)|io\/(quarkus|vertx)|com\/intellij)\//;

/** Class loaders that jwhich models, though they are not the JVM's. */
export const MODELLED_LOADERS = /^org\/springframework\/boot\/loader\//;

/** Spring Boot's DevTools loads the application's classes anew with this on each restart. */
export const RESTARTING_LOADER = /RestartClassLoader/;

/** The APIs that a servlet container brings, under the old name or the new, and the class that tells which it has. */
export const SERVLET_API = { packages: /^(javax|jakarta)\/(servlet|websocket|el)\//, mark: "/servlet/Servlet.class" };

/** Frameworks bring these into nearly every WAR, where they do no harm beside the server's copies. */
export const USUALLY_PACKED = /^((javax|jakarta)\/(annotation|el)|org\/apache\/el)\//;

/** What a server may bring: any of the APIs, its own classes, and if it is a full Jakarta EE server, their implementations. */
export const SERVER_PACKAGES = {
  apis: /^(javax|jakarta)\//,
  containers: /^(org\/(eclipse|mortbay)\/jetty|io\/undertow|org\/wildfly|weblogic|com\/(ibm|caucho))\//,
  implementations: /^(org\/(glassfish|jboss)|com\/sun\/(faces|jersey|xml)|org\/apache\/(myfaces|cxf|openejb))\//,
};

/** Frameworks whose own command starts a main class, and supplies their jars, as spark-submit does. */
export const JOB_HOSTS = /^org\/apache\/(spark|flink|hadoop|storm|beam\/runners)\//;
