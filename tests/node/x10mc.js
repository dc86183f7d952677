// Runs the built x10mc in a temporary folder. X10MC names another binary.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const PROJECT = resolve(import.meta.dirname, "../..");
const BINARY = process.env.X10MC ?? resolve(PROJECT, process.env.CARGO_TARGET_DIR ?? "target", "debug/x10mc");

export const folder = mkdtempSync(join(tmpdir(), "x10mc-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export function model(name) {
  return join(PROJECT, "models", name);
}

export function program(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

export function x10mc(...options) {
  const run = spawnSync(BINARY, options, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 30 });
  if (run.error) throw run.error;
  return run;
}

/** Text that would end a script, a string, a comment or an element, or fill a gap of the template. */
export const HOSTILE = `</script><img src=x onerror="window.hacked=1"><!--<script>'&amp;]]>/*gap*/`;
