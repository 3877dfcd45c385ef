// A classpath whose entry and file names try to be markup, new lines, colours and CI commands.
import { World } from "./world.mjs";

export const HOSTILE = '<img src=x onerror=alert(1)>"&]]>```\n::error::a\r##[error]b\x1b[31m\x9b\u2028[x](y)|';

export function hostileWorld() {
  const names = [
    `${HOSTILE}.xml`,
    `p/${HOSTILE}.class`,
    "::set-output name=a::b",
    "</script><script>document.title='owned'</script>",
  ];
  return new World()
    .jar(`lib/${HOSTILE.replaceAll(":", "")}.jar`, names)
    .jar("lib/b.jar", names)
    .write("pom.xml", "<project/>");
}
