// Times the page of --html on long traces, and prints results/page.md.

import { statSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "./browser.js";
import { folder, program, x10mc } from "./x10mc.js";

const PROGRAM = `val N = 1; val T = 1;
val a = new Rail[Long](N + 1);
clocked finish for (i in 1..N) clocked async for (t in 1..T) { a(i) += t; Clock.advanceAll(); }
assert a(1) == 0;
`;
const SIZES = [[4, 1250], [720, 4], [7200, 4]];
const REPEATS = 21;

const median = (times) => times.sort((a, b) => a - b)[times.length >> 1].toFixed(0);

/** In the page: the milliseconds of each of the actions, with the layout that it causes. */
function timeActions(repeats) {
  const timed = (action) =>
    Array.from({ length: repeats }, (_, round) => {
      const start = performance.now();
      action(round);
      document.body.getBoundingClientRect();
      return performance.now() - start;
    });
  const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  const unfold = timed(() => document.getElementById("unfold").click());
  const jump = timed((round) => press(round % 2 === 0 ? "End" : "Home"));
  return { unfold, jump, step: timed(() => press("ArrowLeft")) };
}

const browser = await launch();
console.log(`# The HTML page on long traces

Written by \`make bench-page\` with headless Chromium ${browser.version()} on ${availableParallelism()} cores (${cpus()[0].model}).
The traces are those of clocked activities that each add to a cell of their own. Times are in milliseconds, with the
layout, and are medians of ${REPEATS} (of 5 for opening). Stepping and jumping are timed with all steps unfolded.

| Activities | Steps | File, MB | Opening | Folding or unfolding | One step | First step to failure, or back |
|--:|--:|--:|--:|--:|--:|--:|`);
for (const [activities, phases] of SIZES) {
  const options = ["-D", `N=${activities}`, "-D", `T=${phases}`, "--html", "page.html", "--format", "json"];
  const steps = JSON.parse(x10mc("explore", program("long.x10", PROGRAM), ...options).stdout).violations[0].trace.length;
  const [page, openings] = [await browser.newPage({ viewport: { width: 1366, height: 900 } }), []];
  while (openings.length < 5) {
    await page.goto("about:blank");
    const start = performance.now();
    await page.goto(pathToFileURL(join(folder, "page.html")).href);
    openings.push(performance.now() - start);
  }
  const { unfold, step, jump } = await page.evaluate(timeActions, REPEATS);
  const megabytes = (statSync(join(folder, "page.html")).size / 1e6).toFixed(1);
  const counts = [activities + 1, steps].map((count) => count.toLocaleString("en"));
  console.log(`| ${[...counts, megabytes, ...[openings, unfold, step, jump].map(median)].join(" | ")} |`);
  await page.close();
}
await browser.close();
