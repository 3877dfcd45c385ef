// A long log of a server: mostly routine lines, some ordinary stack traces, and one linkage error near its end.
import fs from "node:fs";

const MEGABYTE = 1e6;
const frames = (count) =>
  Array.from({ length: count }, (_, at) => `\tat org.shop.web.Layer${at}.handle(Layer${at}.java:${at + 10})\n`).join(
    "",
  );

function linesFrom(first) {
  let text = "";
  for (let order = first; text.length < MEGABYTE; order++) {
    const lead = `2026-01-01T10:${String(order % 60).padStart(2, "0")}:00Z`;
    text += `${lead}  INFO [exec-${order % 9}] org.shop.Orders : Order ${order} took ${order % 700} ms\n`;
    if (order % 50 === 0) text += `${lead}  WARN [exec-1] org.shop.Stock : Failed to reserve item ${order}\n`;
    if (order % 400 === 0)
      text += `${lead} ERROR [exec-2] Request failed\njava.lang.IllegalStateException: Order ${order} is closed\n${frames(60)}`;
  }
  return text;
}

export function writeLog(file, megabytes) {
  for (let at = 0; at < megabytes; at++) {
    fs.appendFileSync(file, linesFrom(at * 100_000));
    if (at === megabytes - 10)
      fs.appendFileSync(file, `java.lang.NoSuchMethodError: 'void org.ink.Pen.curve()'\n${frames(20)}`);
  }
}
