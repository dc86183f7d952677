// The steps from top to bottom, in a lane for each activity, between the ends of the clocks' phases.

import { button, counted, element, fill, numeral, part, printable } from "./dom.js";
import { Rows, countUpTo, revealSideways } from "./rows.js";

/** @import { Activity, Story } from "./story.js" */

/**
 * @typedef {{ kind: "step" | "failure", moment: number }
 *   | { kind: "phase" | "loop", moment: number, text: string }
 *   | { kind: "gap", moment: number, steps: number, activities: Set<string> }} Row
 */

const ROW_PIXELS = { step: 42, failure: 58, phase: 24, loop: 24, gap: 24 };
const [FEWEST_LANES, MOST_LANES] = [4, 25];
/** The least, as in page.css. */
const [NUMBER_PIXELS, LANE_PIXELS] = [50, 100];

export class TimelineView {
  #rows = new Rows(part("timeline"), (index) => this.#draw(this.#list[index]));
  /** @type {Row[]} */
  #list = [];
  /** @type {number[]} Of each row. */
  #moments = [];
  /** @type {Activity[]} */
  #lanes = [];
  /** The activities that share the last lane. */
  #others = 0;
  /** @type {Story | undefined} */
  #story;
  #moment = 0;
  #go;

  /** @param {(moment: number) => void} go */
  constructor(go) {
    this.#go = go;
  }

  /**
   * @param {Story} story
   * @param {boolean} isUnfolded
   */
  reset(story, isUnfolded) {
    const cast = story.ranked.filter((activity) => isUnfolded || activity.plays);
    this.#story = story;
    // A step in a lane beyond the edge would look like an empty row.
    const fitting = Math.max(FEWEST_LANES, Math.floor((part("timeline").clientWidth - NUMBER_PIXELS) / LANE_PIXELS));
    const most = isUnfolded ? MOST_LANES : fitting;
    this.#lanes = cast.slice(0, cast.length > most ? most - 1 : most).sort((a, b) => a.born - b.born);
    this.#others = cast.length - this.#lanes.length;
    const names = this.#lanes.map(({ name }) => element("div", story.chip(name)));
    const others = this.#others > 0 && element("div", element("span.chip.more", counted(this.#others, "other")));
    fill(part("lanes"), element("div"), ...names, others);
    part("timeline").style.setProperty("--lanes", String(Math.max(1, this.#lanes.length + Math.sign(this.#others))));
    this.#list = timelineRows(story, isUnfolded);
    this.#moments = this.#list.map((row) => row.moment);
    this.#rows.reset(this.#list.map((row) => ROW_PIXELS[row.kind]));
  }

  get sharesLane() {
    return this.#others > 0;
  }

  /** @param {number} moment */
  show(moment) {
    this.#moment = moment;
    let index = countUpTo(this.#moments, moment) - 1;
    while (this.#list[index].kind === "phase") index--;
    this.#rows.reveal(index);
    revealSideways(part("timeline"), part("timeline").querySelector(".card.current"));
  }

  /** @param {Row} row */
  #draw(row) {
    const story = /** @type {Story} */ (this.#story);
    if (row.kind === "gap") {
      const whose = row.activities.size === 1 ? [...row.activities][0] : counted(row.activities.size, "activity");
      const text = `${counted(row.steps, "step")} of ${whose}, with no bearing on the failure`;
      return element("div.band.gap", button("link", () => this.#go(row.moment), text));
    }
    if ("text" in row) return element(`div.band.${row.kind}`, element("span", row.text));

    const step = story.violation.trace.at(row.moment);
    const cells = this.#lanes.map((activity) => {
      const { status = "absent" } = story.positionOf(activity, row.moment) ?? {};
      const card = step ? step.activity === activity.name && this.#stepCard(story, row.moment, false) : this.#lastCard(story, activity);
      return element(`div.cell.colour${activity.colour}.${status}`, card);
    });
    if (this.#others > 0) {
      const isTheirs = step !== undefined && this.#lanes.every(({ name }) => name !== step.activity);
      cells.push(element("div.cell.absent", isTheirs && this.#stepCard(story, row.moment, true)));
    }
    const look = row.moment === this.#moment ? ".current" : row.moment > this.#moment ? ".later" : "";
    return element(`div.row${look}`, element("span.number", step ? numeral(row.moment + 1) : "end"), ...cells);
  }

  /**
   * @param {Story} story
   * @param {number} moment
   * @param {boolean} namesActivity
   */
  #stepCard(story, moment, namesActivity) {
    const { activity, action, aside } = story.violation.trace[moment];
    const look = story.isAtFault(moment) ? ".fault" : aside ? ".aside" : "";
    return this.#card(moment, look, namesActivity ? `${activity} ${action}` : action);
  }

  /**
   * Where an activity is left in the end.
   * @param {Story} story
   * @param {Activity} activity
   */
  #lastCard(story, { name }) {
    const { marks, cycle } = story.violation;
    const [mark, wait] = [marks.find((it) => it.activity === name), story.waits.get(name)];
    if (mark) return this.#card(story.failure, ".fault", mark.step === undefined ? mark.action : `step ${numeral(mark.step + 1)}: ${mark.action}`);
    return wait && this.#card(story.failure, cycle.length === 0 || cycle.includes(name) ? ".fault" : ".wait", wait.reason);
  }

  /**
   * @param {number} moment
   * @param {string} look
   * @param {string} text
   */
  #card(moment, look, text) {
    const card = button(`card${look}${moment === this.#moment ? ".current" : ""}`, () => this.#go(moment), element("span", text));
    card.title = printable(text);
    card.tabIndex = -1;
    return card;
  }
}

/**
 * @param {Story} story
 * @param {boolean} isUnfolded
 */
function timelineRows(story, isUnfolded) {
  /** @type {Row[]} */
  const rows = [];
  story.violation.trace.forEach(({ activity, aside }, moment) => {
    if (moment === story.violation.loop_start) rows.push({ kind: "loop", moment, text: "from here the steps repeat for ever" });
    const last = rows.at(-1);
    if (isUnfolded || !aside) {
      rows.push({ kind: "step", moment });
    } else if (last?.kind === "gap") {
      last.steps++;
      last.activities.add(activity);
    } else {
      rows.push({ kind: "gap", moment, steps: 1, activities: new Set([activity]) });
    }
    story.phaseEnds.get(moment)?.forEach((text) => rows.push({ kind: "phase", moment, text }));
  });
  rows.push({ kind: "failure", moment: story.failure });
  return rows;
}
