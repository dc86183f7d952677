// Which violation and which moment are shown, and the keys and buttons that change them.

import { counted, element, fill, numeral, part } from "./dom.js";
import { showFailure } from "./failure.js";
import { showStep, showSynchronisers } from "./panels.js";
import { countUpTo } from "./rows.js";
import { SourceView } from "./source.js";
import { Story } from "./story.js";
import { TimelineView } from "./timeline.js";

const STEPS_OF_A_PAGE = 20;

class Player {
  #source;
  #timeline = new TimelineView((moment) => this.go(moment));
  #slider = /** @type {HTMLInputElement} */ (part("slider"));
  #unfold = /** @type {HTMLInputElement} */ (part("unfold"));
  #choice = /** @type {HTMLSelectElement} */ (part("violations"));
  /** @type {number[]} The moments that are not folded away. */
  #stops = [];
  #moment = 0;
  #data;
  #story;

  /** @param {Data} data */
  constructor(data) {
    this.#data = data;
    this.#source = new SourceView(data.files);
    this.#choice.hidden = data.violations.length < 2;
    fill(this.#choice, ...data.violations.map(({ kind }, index) => element("option", `${index + 1} of ${data.violations.length}: ${kind}`)));
    const assuming = data.assumptions.length > 0 ? `, assuming: ${data.assumptions.join("; ")}` : "";
    const options = data.options.length > 0 ? ` with ${data.options.join(" ")}` : "";
    fill(part("origin"), `Found by x10mc ${data.version}${options}${assuming}`);
    this.#story = new Story(data.violations[0]);
    this.#begin();
    this.#listen();
  }

  #listen() {
    /** @type {Record<string, number>} */
    const keys = {
      ArrowLeft: -1, ArrowUp: -1, k: -1, PageUp: -STEPS_OF_A_PAGE, Home: -Infinity,
      ArrowRight: 1, ArrowDown: 1, j: 1, PageDown: STEPS_OF_A_PAGE, End: Infinity,
    };
    document.addEventListener("keydown", (event) => {
      if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey || event.target === this.#choice) return;
      event.preventDefault();
      this.#move(keys[event.key]);
    });
    const buttons = { first: -Infinity, back: -1, next: 1, last: Infinity };
    Object.entries(buttons).forEach(([id, stops]) => part(id).addEventListener("click", () => this.#move(stops)));
    this.#slider.addEventListener("input", () => this.go(this.#stops[this.#slider.valueAsNumber]));
    const redraw = () => {
      this.#refold();
      this.#move(0);
    };
    this.#unfold.addEventListener("change", redraw);
    window.addEventListener("resize", redraw);
    this.#choice.addEventListener("change", () => {
      this.#story = new Story(this.#data.violations[this.#choice.selectedIndex]);
      this.#choice.blur();
      this.#begin();
    });
  }

  #begin() {
    showFailure(this.#story, this.#data.news, (moment, focus) => this.go(moment, focus));
    this.#unfold.checked = false;
    this.#refold();
    this.go(this.#story.failure);
  }

  #refold() {
    const { violation, activities, failure } = this.#story;
    const moments = Array.from({ length: failure + 1 }, (_, moment) => moment);
    this.#stops = moments.filter((moment) => this.#unfold.checked || !violation.trace[moment]?.aside);
    this.#slider.max = String(this.#stops.length - 1);
    this.#timeline.reset(this.#story, this.#unfold.checked);
    const steps = violation.trace.filter((step) => step.aside).length;
    const idle = [...activities.values()].filter((activity) => !activity.plays).length;
    const folded = `${counted(steps, "step")}${idle > 0 ? ` and ${counted(idle, "activity")}` : ""} with no part in the failure`;
    part("folding").hidden = steps === 0 && !this.#timeline.sharesLane && !this.#unfold.checked;
    fill(part("folded"), `Show ${steps > 0 ? folded : "more lanes"}`);
  }

  /** @param {number} stops */
  #move(stops) {
    const index = countUpTo(this.#stops, this.#moment) - 1 + stops;
    this.go(this.#stops[Math.max(0, Math.min(this.#stops.length - 1, index))]);
  }

  /**
   * @param {number} moment
   * @param {Placed} [focus]
   */
  go(moment, focus) {
    const story = this.#story;
    if (story.violation.trace[moment]?.aside && !this.#unfold.checked) {
      this.#unfold.checked = true;
      this.#refold();
    }
    this.#moment = moment;
    this.#slider.valueAsNumber = countUpTo(this.#stops, moment) - 1;
    const isLast = moment === story.failure;
    fill(part("position"), isLast ? `The failure, after ${counted(moment, "step")}` : `Step ${numeral(moment + 1)} of ${numeral(story.failure)}`);
    ["first", "back"].forEach((id) => part(id).setAttribute("aria-disabled", String(moment === this.#stops[0])));
    ["next", "last"].forEach((id) => part(id).setAttribute("aria-disabled", String(isLast)));
    showStep(story, moment);
    showSynchronisers(story, moment, this.#unfold.checked);
    this.#source.show(story, moment, this.#unfold.checked, focus);
    this.#timeline.show(moment);
  }
}

new Player(JSON.parse(part("data").textContent));
