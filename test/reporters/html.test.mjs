import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { hostileWorld } from "../support/hostile.mjs";
import { describeWith, findTool } from "../support/tools.mjs";
import { World } from "../support/world.mjs";
import { classFile } from "../support/zip.mjs";

describeWith(["chromium"], "the HTML report in a browser", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findTool("chromium"),
      args: ["--disable-quic", "--disable-gpu"],
    });
  });
  afterAll(() => browser.close());

  async function open(world, classpath, question = "--dupes") {
    world.run(`${question} -cp ${classpath} --format html -o report.html`);
    const page = await browser.newPage({ offline: true });
    const trouble = [];
    page
      .on("pageerror", (error) => trouble.push(error.message))
      .on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
    await page.goto(pathToFileURL(world.at("report.html")).href);
    return { page, trouble };
  }
  const small = () =>
    new World()
      .jar("old.jar", ["p/Changed.class", "x.xml"])
      .jar("idle.jar", ["q/A.class"])
      .folder("conf", ["x.xml"])
      .jar("new.jar", ["p/Extra.class"], {
        more: [["p/Changed.class", classFile("p/Changed", { superclass: "p/Base" })]],
      });
  const CLASSPATH = "old.jar:idle.jar:new.jar:conf";

  test("draws the order, and which entry hides which by how much", async () => {
    const { page, trouble } = await open(small(), CLASSPATH);
    expect(await page.locator("#entries .name").allTextContents()).toEqual(CLASSPATH.split(":"));
    expect(await page.locator("#entries li").nth(2).textContent()).toContain("1 of 2 hidden by old.jar");
    expect([await page.locator("#arcs path").count(), trouble]).toEqual([2, []]);
  });

  test("is searched, filtered and opened down to the members by keyboard alone", async () => {
    const { page } = await open(small(), CLASSPATH);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("Tab", "Tab", "Tab", "End", "Enter");
    expect(await page.textContent("#count")).toBe("1 of 2 findings for conf.");
    await press("Enter", "/");
    await page.keyboard.type("extends base");
    expect(await page.textContent("#count")).toBe("1 of 2 findings.");
    expect(await page.locator(".members li").innerText()).toContain("in place of public class Changed extends Base");
    await press("Tab", "Enter");
    expect(await page.locator(".members li").isVisible()).toBe(false);
  });

  test("draws two classpaths side by side, with a line from each entry to what it has become", async () => {
    const world = small().jar("lib-1.jar", ["l/A.class"]).jar("lib-2.jar", ["l/A.class"]);
    const { page, trouble } = await open(world, "lib-2.jar:idle.jar:new.jar", "--compare idle.jar:conf:lib-1.jar");
    const rows = (side) =>
      page
        .locator(`#${side} li`)
        .evaluateAll((all) => all.map((row) => `${row.querySelector(".name").textContent} ${row.className}`));
    expect(await rows("before")).toEqual(["idle.jar ", "conf removed", "lib-1.jar version"]);
    expect(await rows("after")).toEqual(["lib-2.jar version", "idle.jar ", "new.jar added"]);
    const [from, to, line] = await Promise.all(
      ["#before .version", "#after .version", "#links .version"].map((each) => page.locator(each).boundingBox()),
    );
    expect(to.x).toBeGreaterThanOrEqual(from.x + from.width);
    expect(
      Math.abs(line.y - (to.y + to.height / 2)) + Math.abs(line.y + line.height - (from.y + from.height / 2)),
    ).toBeLessThan(8);
    expect(trouble).toEqual([]);
  });

  test("follows the light and dark settings", async () => {
    const { page } = await open(small(), CLASSPATH);
    const background = async (colorScheme) => {
      await page.emulateMedia({ colorScheme });
      return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
    };
    expect([(await background("light")) > 200, (await background("dark")) < 50]).toEqual([true, true]);
  });

  test("shows names as text", async () => {
    const { page, trouble } = await open(hostileWorld(), "lib/*");
    expect(await page.locator(".items").innerText()).toContain("</script><script>document.title='owned'</script>");
    expect([await page.locator("img").count(), await page.locator("script").count(), trouble]).toEqual([0, 2, []]);
  });

  test("draws the findings of 1,000 jars a page at a time", async () => {
    const world = new World();
    for (let at = 0; at < 1000; at++) world.jar(`lib/${at}.jar`, [`p/C${at >> 1}.class`]);
    const { page } = await open(world, "lib/*");
    expect([await page.locator("#entries li").count(), await page.locator(".finding").count()]).toEqual([1000, 40]);
    await page.click("#findings > .more");
    expect(await page.locator(".finding").count()).toBe(80);
  });
});
