// The page of --html, as a user sees it.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "./browser.js";
import { HOSTILE, folder, model, program, x10mc } from "./x10mc.js";

const browser = await launch();
after(() => browser.close());

/** Opens what `explore` writes, offline. The test fails on any error in the page, and on any request. */
async function open(context, options, { format = "html", colorScheme = "light" } = {}) {
  const run = x10mc("explore", `--${format}`, `out.${format}`, ...options);
  assert.equal(run.status, 1, run.stderr);
  const page = await browser.newPage({ offline: true, colorScheme, viewport: { width: 1366, height: 900 } });
  const [url, complaints] = [pathToFileURL(join(folder, `out.${format}`)).href, []];
  page.on("pageerror", (error) => complaints.push(error));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("request", (request) => request.url() !== url && complaints.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(url);
  return {
    page,
    text: (selector) => page.locator(selector).textContent(),
    texts: (selector) => page.locator(selector).allTextContents(),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    /** Each line of the source at which activities are, as its number and their chips. */
    positions: () =>
      page.$$eval(".line:has(.chip)", (lines) =>
        lines.map((line) => [...line.querySelectorAll(".number, .chip")].map((part) => part.textContent).join("|")),
      ),
  };
}

test("a deadlock opens at its cycle, and the keys step through it", async (context) => {
  const { text, texts, press, positions } = await open(context, [model("x10/two_clocks.x10")]);
  assert.equal(await text("h1"), "deadlock 3 activities wait for ever");
  assert.deepEqual(await texts(".culprit:not(.wait)"), [
    "async@7 line 8waits for clock input to leave phase 1",
    "async@11 line 12waits for clock output to leave phase 1",
  ]);
  assert.equal(await text(".closing .chip"), "async@7");
  assert.match(await text(".hint"), /same order/);
  assert.deepEqual(await texts("#lanes .chip"), ["main", "async@7", "async@11"]);
  assert.deepEqual(await positions(), ["4|main waits", "8|async@7 waits", "12|async@11 waits"]);
  assert.deepEqual(await texts(".clock .resumed"), ["async@7", "async@11"]);
  assert.deepEqual(await texts(".clock .holding"), ["async@11", "async@7"]);

  await press("Home", "ArrowLeft");
  assert.equal(await text("#position"), "Step 1 of 9");
  assert.deepEqual([await positions(), await texts("mark"), await texts(".clock .holding")], [["5|main"], ["Clock.make()"], ["main"]]);

  await press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight");
  assert.equal(await text(".card.current"), "drops clock input");
  assert.deepEqual(await positions(), ["7|async@7 starts here", "11|async@11 starts here", "15|main"]);
  assert.deepEqual(await texts(".clock .holding"), ["async@7async@11", "mainasync@7async@11"]);

  await press("End", "ArrowLeft", "ArrowLeft");
  assert.equal(await text("#position"), "Step 8 of 9");
  assert.deepEqual(await texts(".clock .resumed"), ["async@7", "nobody"]);
});

test("a race shows both accesses, and the mouse steps through it", async (context) => {
  const { page, text, texts } = await open(context, [model("x10/stencil.x10")]);
  assert.deepEqual(await texts(".culprit"), ["async@6[1] line 8, step 5writes a(1) = 2", "async@6[2] line 7, step 6reads a(1) = 2"]);
  assert.deepEqual(await texts(".line.fault mark"), ["a(i - 1)", "a(i)"]);

  await page.locator(".culprit").first().click();
  assert.deepEqual([await text("#position"), await texts("mark")], ["Step 5 of 6", ["a(i)"]]);
  assert.deepEqual(await texts(".changes li"), ["Changed:", "mean = 2", "a(1): 1 → 2"]);
  await page.click("#next");
  assert.deepEqual([await text("#position"), await texts(".changes li")], ["Step 6 of 6", []]);
  await page.click("#first");
  await page.getByText("starts async@6[2] on clock@6").click();
  assert.deepEqual([await text("#position"), await texts(".changes li")], ["Step 3 of 6", ["Changed:", "i: 1 → 2"]]);
  await page.click("#back");
  assert.equal(await text("#position"), "Step 2 of 6");
  await page.locator("#slider").fill("3");
  assert.equal(await text("#position"), "Step 4 of 6");
  await page.click("#last");
  assert.equal(await text("#position"), "The failure, after 6 steps");
});

test("the three calculi have pages too", async (context) => {
  const clocks = await open(context, [model("clocks/example6-finish-deadlock.clocks")]);
  assert.deepEqual(await clocks.positions(), ["5|main waits", "8|async@6 waits"]);
  assert.deepEqual([await clocks.text(".clock .resumed"), await clocks.text(".clock .holding")], ["async@6", "main"]);
  await clocks.press("Home");
  assert.deepEqual(await clocks.texts(".changes li"), ["Changed:", "tick = clock tick"]);

  const phasers = await open(context, [model("phasers/listing1-missing-drop.phasers")]);
  assert.deepEqual([await phasers.text("#clocks-title"), await phasers.text(".clock dl")], ["Phasers", "arrivedmainnot yet arrivedasync@5"]);

  const mil = await open(context, [model("mil/philosophers.mil")]);
  assert.deepEqual((await mil.texts(".lock")).sort(), ["f1 is held by hungry@11", "f2 is held by hungry@12", "f3 is held by hungry@13"]);
  await mil.press("Home");
  assert.deepEqual([await mil.texts(".lock"), await mil.texts(".changes li")], [["f1 is free"], ["Changed:", "r3 = lock f1"]]);
});

test("a failure before the first step, a livelock, and one violation among several are shown", async (context) => {
  const immediate = await open(context, [model("mil/holes/uninitialised.mil")]);
  await immediate.press("Home", "ArrowRight");
  assert.equal(await immediate.text("#position"), "The failure, after 0 steps");
  assert.equal(await (await open(context, [model("x10/missed_turn.x10")])).text(".band.loop"), "from here the steps repeat for ever");

  const { page, text } = await open(context, [model("x10/lost_wakeup.x10"), "--keep-going"]);
  const kinds = new Set();
  for (let index = 0; index < (await page.locator("option").count()); index++) {
    await page.selectOption("#violations", { index });
    kinds.add(await text("#kind"));
  }
  assert.deepEqual([...kinds].sort(), ["data-race", "deadlock"]);
});

test("the source follows the steps from file to file", async (context) => {
  program("Helper.x10", "public class Helper {\n    public static def fail() { throw new Exception(); }\n}\n");
  const { page, text, texts, press } = await open(context, [program("caller.x10", "async {}\nHelper.fail();\n")]);
  assert.deepEqual([await text(".tab.current"), await texts("mark")], ["Helper.x10", ["throw new Exception();"]]);
  await page.getByRole("button", { name: "caller.x10" }).click();
  assert.deepEqual(await texts(".line code"), ["async {}", "Helper.fail();"]);
  await press("End");
  assert.equal(await text(".tab.current"), "Helper.x10");
});

const LITERAL = JSON.stringify(HOSTILE);
const HOSTILE_NAME = "a\"'<b>&amp;.x10";
const HOSTILE_LINES = [
  `// ${HOSTILE}\u202e`,
  `var \`</script>\`:String = "𝄞"; val \`<i>\` = Clock.make();`,
  `finish async { atomic \`</script>\` = ${LITERAL}; Console.OUT.println(${LITERAL}); }`,
  `/* 𝄞 */ throw new Exception(\`</script>\`);`,
];

test("the user's text stays text in the page", async (context) => {
  const { page, text, texts, press } = await open(context, [program(HOSTILE_NAME, HOSTILE_LINES.join("\n"))]);
  assert.equal(await page.title(), `x10mc: uncaught-exception in ${HOSTILE_NAME}`);
  assert.equal(await text("#message"), `uncaught Exception: ${HOSTILE}`);
  assert.deepEqual(await texts(".line code"), HOSTILE_LINES.map((line) => line.replace("\u202e", "\\u{202e}")));
  assert.deepEqual([await text(".tab"), await texts("mark")], [HOSTILE_NAME, ["throw new Exception(`</script>`);"]]);
  await press("Home");
  let shown = "";
  while (!(await text("#position")).includes("failure")) {
    shown += await text("#step");
    assert.equal(await page.locator("img, i, h1 b").count(), 0);
    await press("ArrowRight");
  }
  assert.ok(shown.includes(`</script>: "𝄞" → "${HOSTILE}"`) && shown.includes(`prints "${HOSTILE}"`), shown);
  assert.deepEqual(await page.evaluate(() => [document.scripts.length, window.hacked]), [2, undefined]);
});

test("the user's text stays text in SVG", async (context) => {
  const { page, texts } = await open(context, [program(HOSTILE_NAME, HOSTILE_LINES.join("\n"))], { format: "svg" });
  const tags = await page.evaluate(() => [...new Set([...document.querySelectorAll("*")].map((it) => it.tagName))].sort());
  assert.deepEqual(tags, ["g", "polygon", "polyline", "rect", "svg", "text", "title"]);
  assert.equal((await texts("title"))[0], `uncaught-exception: uncaught Exception: ${HOSTILE}`);
});

test("of 14,000 steps the bystanders are folded, and the page stays small when they are not", async (context) => {
  const text = `val a = new Rail[Long](1002);
    clocked finish for (i in 1..1000) clocked async for (t in 1..4) { a(i) = a(i) + t; Clock.advanceAll(); }
    assert a(7) != 10;`;
  const view = await open(context, [program("long.x10", text)]);
  assert.deepEqual(await view.texts("#lanes .chip"), ["main", "async@2[7]"]);
  assert.match(await view.text("#folded"), /^Show 13,\d\d\d steps and 999 activities/);
  await view.press("Home", "ArrowRight");
  assert.equal(await view.text(".card.current"), "starts async@2[7] on clock@2");
  await view.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight");
  assert.equal((await view.texts(".band.phase"))[0], "clock@2: phase 1 is over, and phase 2 begins");

  await view.page.check("#unfold");
  assert.equal((await view.texts("#lanes .chip")).at(-1), "977 others");
  await view.page.locator("#slider").fill("9999");
  assert.match(await view.text("#position"), /^Step 10,000 of 13,\d\d\d$/);
  assert.ok(await view.page.locator(".card.current").evaluate((card) => card.getBoundingClientRect().right <= window.innerWidth));
  assert.ok((await view.page.locator("*").count()) < 1500);
  await view.page.uncheck("#unfold");
  assert.deepEqual(await view.texts("#lanes .chip"), ["main", "async@2[7]"]);
});

test("a long cycle is abridged, its lanes are shared until more are asked for, and the page says what N was", async (context) => {
  const { page, text, texts } = await open(context, [model("bench/philosophers_bug.x10"), "-D", "N=8"]);
  assert.equal(await text(".closing"), "6 others, and then async@10[0]which closes the cycle");
  assert.match(await text("#origin"), /with -D N=8, assuming: 2 places$/);
  assert.equal((await texts("#lanes .chip")).at(-1), "4 others");
  await page.getByLabel("Show more lanes").check();
  assert.equal((await texts("#lanes .chip")).length, 9);
});

test("the page follows the system's light or dark scheme", async (context) => {
  const brightness = async (colorScheme) => {
    const { page } = await open(context, [model("x10/held_clock.x10")], { colorScheme });
    const colours = await page.evaluate(() => ["color", "backgroundColor"].map((name) => getComputedStyle(document.body)[name]));
    return colours.map((colour) => Number(colour.match(/\d+/)[0]) > 128);
  };
  assert.deepEqual([await brightness("light"), await brightness("dark")], [[false, true], [true, false]]);
});
