// A long list of which only the rows in view exist.

import { element } from "./dom.js";

const MARGIN_PIXELS = 200;

/**
 * How many of the ascending numbers are at most `limit`.
 * @param {number[]} numbers
 * @param {number} limit
 */
export function countUpTo(numbers, limit) {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    [low, high] = numbers[middle] <= limit ? [middle + 1, high] : [low, middle];
  }
  return low;
}

/**
 * @param {HTMLElement} scroller
 * @param {Element | null} wanted
 */
export function revealSideways(scroller, wanted) {
  if (!wanted) return;
  const [view, box] = [scroller.getBoundingClientRect(), wanted.getBoundingClientRect()];
  scroller.scrollLeft += Math.min(box.left - view.left - 60, Math.max(0, box.right + 4 - view.right));
}

export class Rows {
  /** Where each row starts, and where the last ends. */
  #tops = [0];
  #content = element("div.rows");
  #scroller;
  #draw;

  /**
   * @param {HTMLElement} scroller
   * @param {(index: number) => HTMLElement} draw
   */
  constructor(scroller, draw) {
    this.#scroller = scroller;
    this.#draw = draw;
    scroller.append(this.#content);
    scroller.addEventListener("scroll", () => this.refresh());
    new ResizeObserver(() => this.refresh()).observe(scroller);
  }

  /** @param {number[]} heights */
  reset(heights) {
    let top = 0;
    this.#tops = [0, ...heights.map((height) => (top += height))];
    this.#content.style.height = `${top}px`;
  }

  /**
   * Scrolls no more than it takes to show a row with some of its neighbours.
   * @param {number} index
   */
  reveal(index) {
    const view = this.#scroller.clientHeight - this.#content.offsetTop;
    const [top, bottom] = [this.#tops[index], this.#tops[index + 1]];
    const room = Math.max(0, Math.min(60, (view - (bottom - top)) / 2));
    this.#scroller.scrollTop = Math.min(top - room, Math.max(this.#scroller.scrollTop, bottom + room - view));
    this.refresh();
  }

  refresh() {
    const { scrollTop, clientHeight } = this.#scroller;
    const first = Math.max(0, countUpTo(this.#tops, scrollTop - MARGIN_PIXELS) - 1);
    const end = Math.min(this.#tops.length - 1, countUpTo(this.#tops, scrollTop + clientHeight + MARGIN_PIXELS));
    const rows = [];
    for (let index = first; index < end; index++) {
      const row = this.#draw(index);
      row.style.height = `${this.#tops[index + 1] - this.#tops[index]}px`;
      rows.push(row);
    }
    this.#content.style.paddingTop = `${this.#tops[first]}px`;
    this.#content.replaceChildren(...rows);
  }
}
