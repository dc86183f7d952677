// The program's text, with each activity at its line.

import { button, element, fileName, fill, numeral, part } from "./dom.js";
import { Rows, revealSideways } from "./rows.js";

/** @import { Position, Story } from "./story.js" */

const LINE_PIXELS = 22;
const MOST_CHIPS_ON_A_LINE = 3;
/** Estimates, which only decide whether the chips of a line get a row of their own. */
const WIDTHS = { gutter: 70, character: 7.6, chip: 22 };
const LONGEST_LINE = 2000;
const STATUS_WORDS = { new: "starts here", running: undefined, waiting: "waits", failing: "at fault", ended: "ends" };

export class SourceView {
  #rows = new Rows(part("source"), (index) => this.#line(index + 1));
  #files;
  #file = "";
  /** @type {string[]} */
  #lines = [];
  /** @type {Map<number, { chips: HTMLElement[], count: number }>} */
  #present = new Map();
  /** @type {Placed[]} */
  #highlights = [];
  #isFault = false;
  #width = 0;

  /** @param {[string, string][]} files */
  constructor(files) {
    this.#files = new Map(files);
  }

  /**
   * @param {Story} story
   * @param {number} moment
   * @param {boolean} isUnfolded
   * @param {Placed} [focus] Otherwise the step's own place, or that of the failure.
   */
  show(story, moment, isUnfolded, focus) {
    const { trace, marks, culprits } = story.violation;
    const waits = culprits.flatMap((name) => story.waits.get(name) ?? []);
    this.#highlights = moment < story.failure ? [trace[moment]] : [...marks, ...waits];
    this.#isFault = moment === story.failure || story.isAtFault(moment);
    const { file = story.home ?? "", line = 1 } = focus ?? this.#highlights[0] ?? {};
    this.#open(file);
    this.#width = part("source").clientWidth;
    const tab = (/** @type {string} */ name) =>
      button(name === file ? "tab.current" : "tab", () => this.show(story, moment, isUnfolded, { file: name }), fileName(name));
    fill(part("files"), ...[...this.#files.keys()].map(tab));

    this.#present.clear();
    const actor = story.activities.get(trace[moment]?.activity);
    for (const activity of actor ? [actor, ...story.ranked.filter((it) => it !== actor)] : story.ranked) {
      const position = isUnfolded || activity.plays || activity === actor ? story.positionOf(activity, moment) : undefined;
      if (position && (position.status !== "ended" || activity === actor)) {
        this.#place(position, () => story.chip(activity.name, STATUS_WORDS[position.status]), activity === actor);
      }
    }
    this.#rows.reset(this.#lines.map((_, index) => (this.#isCrowded(index + 1) ? 2 * LINE_PIXELS : LINE_PIXELS)));
    const others = focus ? [] : this.#highlights.slice(1, 4).filter((place) => place.file === file);
    [...others.map((place) => place.line ?? 1), line].forEach((number) => this.#rows.reveal(number - 1));
    part("source").scrollLeft = 0;
    revealSideways(part("source"), part("source").querySelector("mark"));
  }

  /** @param {string} file */
  #open(file) {
    if (file === this.#file) return;
    this.#file = file;
    this.#lines = (this.#files.get(file) ?? "").replace(/\n$/, "").split("\n");
  }

  /** @param {number} number */
  #isCrowded(number) {
    const chips = this.#present.get(number)?.chips;
    if (!chips) return false;
    const characters = chips.reduce((sum, chip) => sum + chip.textContent.length, this.#lines[number - 1].length);
    return WIDTHS.gutter + characters * WIDTHS.character + (chips.length + 1) * WIDTHS.chip > this.#width;
  }

  /**
   * @param {Position} position
   * @param {() => HTMLElement} chip
   * @param {boolean} isActor
   */
  #place({ place: { file, line = 0 } }, chip, isActor) {
    if (file !== this.#file) return;
    const here = this.#present.get(line) ?? { chips: [], count: 0 };
    this.#present.set(line, here);
    if (here.count++ < MOST_CHIPS_ON_A_LINE) {
      here.chips.push(chip());
      here.chips.at(-1)?.classList.toggle("actor", isActor);
    }
  }

  /** @param {number} number */
  #line(number) {
    // Columns count characters, which JavaScript's indices do not.
    const characters = [...this.#lines[number - 1].slice(0, LONGEST_LINE)];
    const text = (/** @type {number} */ start, end = characters.length) => characters.slice(start, end).join("");
    const places = this.#highlights.filter(({ file, line }) => file === this.#file && line === number);
    const pieces = [];
    let shown = 0;
    for (const { column = 1, end_line, end_column = 1 } of places.sort((a, b) => (a.column ?? 0) - (b.column ?? 0))) {
      const [start, end] = [Math.max(shown, column - 1), end_line === number ? end_column - 1 : characters.length];
      if (start >= end) continue;
      pieces.push(text(shown, start), element("mark", text(start, end)));
      shown = end;
    }
    const { chips = [], count = 0 } = this.#present.get(number) ?? {};
    const more = count > chips.length && element("span.chip.more", `and ${numeral(count - chips.length)} more`);
    const look = places.length === 0 ? "" : this.#isFault ? ".fault" : ".current";
    const code = element("code", ...pieces, text(shown));
    return element(`div.line${look}${this.#isCrowded(number) ? ".crowded" : ""}`, element("span.number", String(number)), code, count > 0 && element("span.present", ...chips, more));
  }
}
