// What one step changes, and how the clocks and locks stand after it.

import { counted, element, fill, part } from "./dom.js";

/** @import { Clock, Story } from "./story.js" */

const MOST_MEMBERS = 8;
const MOST_SYNCHRONISERS = 40;

/**
 * @param {Story} story
 * @param {number} moment
 */
export function showStep(story, moment) {
  const step = story.violation.trace.at(moment);
  if (!step) {
    const invitation = story.failure > 0 ? " Step back to see how." : "";
    fill(part("step"), element("p", `Here the program has failed.${invitation}`), namingRemark(story));
    return;
  }
  const where = [story.placeName(step), step.rule].filter(Boolean).join(", rule ");
  const changes = (step.changes ?? []).map(({ name, was, value }) =>
    element("li", element("code.name", name), was === undefined ? " = " : element("span.was", `: ${was} → `), element("code.value", value)),
  );
  fill(
    part("step"),
    element("p", story.chip(step.activity), " ", step.action, " ", element("span.faint", where)),
    changes.length > 0 ? element("ul.changes", element("li.faint", "Changed:"), ...changes, step.more_changes && element("li.faint", "and more")) : element("p.faint", "No value changes."),
  );
}

/** @param {Story} story */
function namingRemark(story) {
  const [name, line, index] = story.ranked.map((it) => /^.*@(\d+)(?:\[(.*)\])?$/.exec(it.name)).find(Boolean) ?? [];
  const round = index === undefined ? "" : `, when the loop's index was ${index}`;
  return name !== undefined && element("p.faint", story.chip(name), ` is the activity that was started on line ${line}${round}.`);
}

/**
 * @param {Story} story
 * @param {number} moment
 * @param {boolean} isUnfolded
 */
export function showSynchronisers(story, moment, isUnfolded) {
  part("clocks-panel").hidden = !story.hasClocks && !story.hasLocks;
  const { clocks, locks } = story.synchronisersAt(moment);
  const noun = story.hasLocks ? "lock" : [...clocks.keys()][0]?.startsWith("phaser") ? "phaser" : "clock";
  fill(part("clocks-title"), `${noun[0].toUpperCase()}${noun.slice(1)}s`);
  const alive = [...clocks].filter(([, clock]) => clock.members.size > 0);
  const heldFirst = [...locks].sort(([, a], [, b]) => Number(a === undefined) - Number(b === undefined));
  const lines = [
    ...alive.slice(0, MOST_SYNCHRONISERS).map(([name, clock]) => clockLine(story, name, clock, isUnfolded)),
    ...heldFirst.slice(0, MOST_SYNCHRONISERS).map(([name, holder]) => lockLine(story, name, holder)),
  ];
  const hidden = alive.length + locks.size - lines.length;
  const rest = lines.length === 0 ? `No ${noun} is in use at this step.` : hidden > 0 && `And ${counted(hidden, `other ${noun}`)}.`;
  fill(part("clocks"), ...lines, rest && element("p.faint", rest));
}

/**
 * @param {Story} story
 * @param {string} name
 * @param {Clock} clock
 * @param {boolean} isUnfolded
 */
function clockLine(story, name, { phase, members }, isUnfolded) {
  /** @type {[HTMLElement[], HTMLElement[]]} */
  const chips = [[], []];
  const counts = [0, 0];
  for (const activity of story.ranked) {
    const standing = members.get(activity.name);
    if (!standing) continue;
    // A member that has resumed the previous phase, and not yet gone on, holds up this one.
    const side = Number(standing.phase + Number(standing.resumed) > phase);
    const remark = standing.phase < phase ? `still in phase ${standing.phase}` : standing.phase > phase ? `in phase ${standing.phase}` : undefined;
    const isNamed = isUnfolded || activity.plays || members.size <= MOST_MEMBERS;
    counts[side]++;
    if (isNamed && chips[side].length < MOST_MEMBERS) chips[side].push(story.chip(activity.name, remark));
  }
  const verb = name.startsWith("phaser") ? "arrived" : "resumed";
  const group = (/** @type {number} */ side, /** @type {string} */ label) => [
    element("dt", label),
    element(
      side === 1 ? "dd.resumed" : "dd.holding",
      ...chips[side],
      counts[side] > chips[side].length && element("span.chip.more", counted(counts[side] - chips[side].length, "other")),
      counts[side] === 0 && element("span.faint", "nobody"),
    ),
  ];
  const title = element("p", element("b", name), ` is in phase ${phase}`);
  return element("div.clock", title, element("dl", ...group(1, verb), ...group(0, `not yet ${verb}`)));
}

/**
 * @param {Story} story
 * @param {string} name
 * @param {string | undefined} holder
 */
function lockLine(story, name, holder) {
  return element("p.lock", element("b", name), holder === undefined ? " is free" : " is held by ", holder !== undefined && story.chip(holder));
}
