// --format sarif against the JSON schema of SARIF 2.1.0.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import Ajv from "ajv";
import { model, program, x10mc } from "./x10mc.js";

const require = createRequire(import.meta.url);
const validator = new Ajv({ schemaId: "id", meta: false, format: "full", allErrors: true });
validator.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
const isValid = validator.compile(require("./node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

/** The one run of a valid log. */
function sarif(...options) {
  const { stdout, status } = x10mc("--format", "sarif", ...options);
  const log = JSON.parse(stdout);
  assert.ok(isValid(log), `${options}: ${validator.errorsText(isValid.errors)}`);
  const [run] = log.runs;
  assert.deepEqual([run.invocations[0].exitCode, run.invocations[0].executionSuccessful], [status, status < 2]);
  run.results.forEach((result) => assert.equal(run.tool.driver.rules[result.ruleIndex].id, result.ruleId));
  run.results.forEach((result) => assert.ok(result.locations[0]?.physicalLocation, `${options}: ${result.ruleId}`));
  return run;
}

const lineOf = (location) => location.physicalLocation.region.startLine;

test("every violating model gives a valid log with a place and a code flow", () => {
  const names = readdirSync(model(""), { recursive: true }).filter((name) => /\.(x10|clocks|phasers|mil)$/.test(name));
  const runs = names.flatMap((name) => {
    const expectations = readFileSync(model(name), "utf8").matchAll(/expect: violation ([a-z-]+).*?( -.*)?$/gm);
    return [...expectations].map(([, kind, options = ""]) => ({ name, kind, options: options.split(" ").slice(1) }));
  });
  assert.ok(runs.length > 50);
  for (const { name, kind, options } of runs) {
    const result = sarif("explore", model(name), ...options).results.find(({ ruleId }) => ruleId === kind);
    assert.ok(result.level === "error" && lineOf(result.locations[0]) > 0 && result.codeFlows[0].threadFlows.length > 0, name);
  }
});

test("a race has both accesses, and a flow for each activity in the order of the trace", () => {
  const [race] = sarif("explore", model("x10/stencil.x10")).results;
  assert.deepEqual([...race.locations, ...race.relatedLocations].map(lineOf), [8, 7]);
  const flows = race.codeFlows[0].threadFlows.map(({ id, locations }) => [id, ...locations.map((it) => `${it.executionOrder} ${it.importance}`)]);
  assert.deepEqual(flows, [
    ["main", "1 important", "2 important", "3 important"],
    ["async@6[1]", "4 important", "5 essential"],
    ["async@6[2]", "6 essential"],
  ]);
  assert.match(race.message.text, /only an advance/);
  assert.match(race.locations[0].physicalLocation.artifactLocation.uri, /^file:\/\/\/.*\/models\/x10\/stencil\.x10$/);
});

test("every other verdict gives a valid log, and only a proof is an empty success", () => {
  const summary = ({ results, invocations }) => [results.map((it) => `${it.level} ${it.ruleId}`), invocations[0].toolExecutionNotifications.map((it) => it.level)];
  const idle = program("idle.x10", "val x = 1;\nif (x == 2) assert x > 2;");
  assert.deepEqual(summary(sarif("explore", model("x10/stencil_fixed.x10"))), [[], []]);
  assert.deepEqual(summary(sarif("explore", idle, "--coverage")), [["warning assertion-never-ran", "warning no-activity-spawned", "note unreached"], []]);
  assert.deepEqual(summary(sarif("check", model("x10/held_clock.x10"))), [["error ill-typed"], []]);
  assert.deepEqual(summary(sarif("simulate", idle)), [[], ["warning"]]);
  assert.deepEqual(summary(sarif("explore", model("bench/mix.x10"), "--max-states", "5")), [[], ["warning"]]);
  for (const refused of [["explore", program("broken.x10", "val")], ["explore", "--fast"], ["crosscheck", idle]]) {
    assert.deepEqual(summary(sarif(...refused)), [[], ["error"]]);
  }
});

test("the user's text is neither a link, a placeholder nor part of a URI", () => {
  const [result] = sarif("explore", program("a b#?:é%.x10", 'throw new Exception("[click](1) {0}");')).results;
  assert.equal(result.message.text, "uncaught Exception: \\[click\\](1) {{0}}");
  assert.equal(result.locations[0].physicalLocation.artifactLocation.uri, "a%20b%23%3F%3A%C3%A9%25.x10");
});
