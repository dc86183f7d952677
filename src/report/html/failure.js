// What goes wrong: the wait-for cycle, the racing accesses or the failing step, and the advice.

import { button, counted, element, fill, numeral, part } from "./dom.js";

/** @import { Story } from "./story.js" */
/** @typedef {(moment: number, focus?: Placed) => void} Go */

const MOST_ON_A_CYCLE = 3;
const MOST_GROUPS_OF_WAITERS = 3;

/**
 * @param {Story} story
 * @param {string[]} news
 * @param {Go} go
 */
export function showFailure(story, news, go) {
  const { kind, message, marks, notes, rule, hints = [] } = story.violation;
  fill(part("kind"), kind);
  fill(part("message"), message);
  const accesses = marks.map((mark) => culpritCard(story, mark, mark.action, mark.step, go));
  if (kind === "data-race") accesses.splice(1, 0, element("span.connector", "can come in either order", element("b", "⟷")));
  const remarks = [...notes, ...(rule === undefined ? [] : [`rule: ${rule}`]), ...news];
  fill(
    part("failure"),
    element("div.culprits", ...accesses, ...cycleCards(story, go), ...otherWaiterCards(story, go)),
    ...hints.map(({ advice }) => element("p.hint", element("b", "Hint: "), ...withCode(advice))),
    ...remarks.map((remark) => element("p.faint", remark)),
  );
}

/**
 * @param {Story} story
 * @param {Go} go
 */
function cycleCards(story, go) {
  const { cycle } = story.violation;
  const shown = cycle.length > MOST_ON_A_CYCLE ? MOST_ON_A_CYCLE - 1 : cycle.length;
  const cards = cycle.slice(0, shown).flatMap((name) => {
    const wait = /** @type {Wait} */ (story.waits.get(name));
    return [culpritCard(story, wait, wait.reason, undefined, go), element("span.connector", "held up by", element("b", "⟶"))];
  });
  const others = cycle.length > shown && `${counted(cycle.length - shown, "other")}, and then `;
  return cycle.length === 0 ? [] : [...cards, element("span.closing", others, story.chip(cycle[0]), element("small", "which closes the cycle"))];
}

/**
 * Those that wait at one place for one reason share a card.
 * @param {Story} story
 * @param {Go} go
 */
function otherWaiterCards(story, go) {
  const cycle = new Set(story.violation.cycle);
  /** @type {Map<string, Wait[]>} */
  const groups = new Map();
  for (const wait of story.violation.waits.filter(({ activity }) => !cycle.has(activity))) {
    const key = JSON.stringify([wait.file, wait.line, wait.reason]);
    if (!groups.get(key)?.push(wait)) groups.set(key, [wait]);
  }
  const cards = [...groups.values()].slice(0, MOST_GROUPS_OF_WAITERS).map(([wait, ...alike]) => {
    const blockers = wait.blockers.length > 2 ? [wait.blockers[0], "others"] : wait.blockers;
    const blocker = blockers.length > 0 ? `, held up by ${blockers.join(" and ")}` : "";
    const likewise = alike.length > 0 ? ` (like ${counted(alike.length, "other")})` : "";
    const card = culpritCard(story, wait, wait.reason + blocker + likewise, undefined, go);
    card.classList.toggle("wait", cycle.size > 0 || wait.blockers.length > 0);
    return card;
  });
  const rest = [...groups.values()].slice(MOST_GROUPS_OF_WAITERS).flat().length;
  return [...cards, rest > 0 && element("span.faint", `and ${counted(rest, "other activity")}`)];
}

/**
 * @param {Story} story
 * @param {Mark | Wait} culprit
 * @param {string} text
 * @param {number | undefined} step
 * @param {Go} go
 */
function culpritCard(story, culprit, text, step, go) {
  const where = [story.placeName(culprit), step !== undefined && `step ${numeral(step + 1)}`].filter(Boolean).join(", ");
  const heading = element("span", story.chip(culprit.activity), " ", element("span.faint", where));
  return button("culprit", () => go(step ?? story.failure, culprit), heading, element("span.text", text));
}

/**
 * Advice has its code in backquotes.
 * @param {string} advice
 */
function withCode(advice) {
  return advice.split("`").map((piece, index) => (index % 2 === 1 ? element("code", piece) : piece));
}
