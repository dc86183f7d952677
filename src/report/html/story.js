// One counterexample, and how things stand after each of its steps. A *moment* is the index of a
// step; the one after the last is the failure.

import { element, fileName } from "./dom.js";
import { countUpTo } from "./rows.js";

const COLOURS = 8;

/**
 * @typedef {object} Activity
 * @property {string} name
 * @property {number} born The step that starts it, or -1.
 * @property {number[]} steps
 * @property {boolean} plays It has a part in the failure.
 * @property {number} colour
 *
 * @typedef {object} Position
 * @property {"new" | "running" | "waiting" | "failing" | "ended"} status
 * @property {Placed} place
 *
 * @typedef {{ phase: number, members: Map<string, Standing> }} Clock
 */

export class Story {
  /** @type {Map<string, Activity>} In the order of their starts. */
  activities = new Map();
  /** @type {Map<number, string[]>} The phases that each step ends. */
  phaseEnds = new Map();
  /** @type {Map<string, Clock>} */
  #clocks = new Map();
  /** @type {Map<string, string | undefined>} The holder of each. */
  #locks = new Map();
  /** @type {(() => void)[][]} How to take back each step that the clocks and locks have seen. */
  #undos = [];

  /** @param {Violation} violation */
  constructor(violation) {
    const { trace, marks, waits, culprits } = violation;
    this.violation = violation;
    this.failure = trace.length;
    this.waits = new Map(waits.map((wait) => [wait.activity, wait]));
    this.home = [trace[0], ...marks, waits[0]].find((placed) => placed?.file !== undefined)?.file;
    trace.forEach((step, index) => {
      const activity = this.#meet(step.activity, -1);
      activity.steps.push(index);
      activity.plays ||= !step.aside;
      step.links?.forEach(({ spawns }) => spawns !== undefined && this.#meet(spawns, index));
      this.#apply(index);
    });
    waits.forEach((wait) => this.#meet(wait.activity, -1));
    culprits.forEach((name) => (this.#meet(name, -1).plays = true));
    this.hasClocks = this.#clocks.size > 0;
    this.hasLocks = this.#locks.size > 0;
    const all = [...this.activities.values()];
    const atFault = culprits.map((name) => this.#meet(name, -1));
    /** The activities, those that matter most first. */
    this.ranked = [...new Set([...all.slice(0, 1), ...atFault, ...all.filter((it) => it.plays), ...all])];
    this.ranked.forEach((activity, rank) => (activity.colour = rank % COLOURS));
  }

  /**
   * @param {string} name
   * @param {number} born
   */
  #meet(name, born) {
    const activity = this.activities.get(name) ?? { name, born, steps: [], plays: false, colour: 0 };
    this.activities.set(name, activity);
    return activity;
  }

  /** @param {number} index */
  #apply(index) {
    const { clocks = [], locks = [] } = this.violation.trace[index];
    const undos = locks.map(({ lock, holder }) => assign(this.#locks, lock, holder, true));
    const ended = [];
    for (const { clock: name, phase, member, standing } of clocks) {
      const { phase: before = phase, members = new Map() } = this.#clocks.get(name) ?? {};
      undos.push(assign(members, member, standing, standing !== undefined), assign(this.#clocks, name, { phase, members }, true));
      if (phase > before && members.size > 0) ended.push(`${name}: phase ${before} is over, and phase ${phase} begins`);
    }
    this.#undos.push(undos.reverse());
    if (ended.length > 0) this.phaseEnds.set(index, ended);
  }

  /** @param {number} moment */
  synchronisersAt(moment) {
    const steps = Math.min(moment + 1, this.failure);
    while (this.#undos.length > steps) this.#undos.pop()?.forEach((undo) => undo());
    while (this.#undos.length < steps) this.#apply(this.#undos.length);
    return { clocks: this.#clocks, locks: this.#locks };
  }

  /**
   * Nothing before it is started.
   * @param {Activity} activity
   * @param {number} moment
   * @returns {Position | undefined}
   */
  positionOf({ name, born, steps }, moment) {
    const { trace, marks } = this.violation;
    if (moment === this.failure) {
      const [mark, wait] = [marks.find((it) => it.activity === name), this.waits.get(name)];
      if (mark) return { status: "failing", place: mark };
      if (wait) return { status: "waiting", place: wait };
    }
    const taken = countUpTo(steps, moment);
    if (taken === 0) return born > moment ? undefined : { status: "new", place: trace[born] ?? {} };
    const step = trace[steps[taken - 1]];
    return { status: step.then === "ends" ? "ended" : step.then === "waits" ? "waiting" : "running", place: step };
  }

  /** @param {number} moment */
  isAtFault(moment) {
    return this.violation.marks.some((mark) => mark.step === moment);
  }

  /** @param {Placed} place */
  placeName({ file, line }) {
    if (file === undefined) return "";
    return file === this.home ? `line ${line}` : `${fileName(file)}:${line}`;
  }

  /**
   * An activity's name in its colour.
   * @param {string} name
   * @param {string} [remark]
   */
  chip(name, remark) {
    const colour = this.activities.get(name)?.colour ?? 0;
    return element(`span.chip.colour${colour}`, element("b", name), remark !== undefined && ` ${remark}`);
  }
}

/**
 * Sets or deletes an entry, and gives the function that takes this back.
 * @template Value
 * @param {Map<string, Value>} map
 * @param {string} key
 * @param {Value} value
 * @param {boolean} isPresent
 * @returns {() => void}
 */
function assign(map, key, value, isPresent) {
  const [wasPresent, was] = [map.has(key), /** @type {Value} */ (map.get(key))];
  if (isPresent) map.set(key, value);
  else map.delete(key);
  return () => assign(map, key, was, wasPresent);
}
