// The list of parts. Only the rows in sight exist, so its length costs nothing.

import { SEVERITIES, type Summary } from "./data";
import { byId, element } from "./dom";

const ROW_HEIGHT = 46;

const worst = (entry: Summary) => SEVERITIES.find((severity) => entry[severity] > 0) ?? "clean";

const FILTERS: [label: string, tone: string, passes: (entry: Summary) => boolean][] = [
  ["All", "all", () => true],
  ["Errors", "error", (entry) => entry.error > 0],
  ["Warnings", "warning", (entry) => entry.warning > 0],
  ["Notes", "note", (entry) => entry.note > 0],
  ["Clean", "clean", (entry) => worst(entry) === "clean"],
];

interface Row {
  entry: Summary;
  place: number;
  words: string;
}

export class List {
  private readonly box = byId("list");
  private readonly search = byId("search") as HTMLInputElement;
  private readonly all: Row[];
  private shown: Row[] = [];
  private chosen?: Row;
  private passes = (_: Summary) => true;

  constructor(
    entries: Summary[],
    private readonly onChoice: (entry: Summary, place: number) => void,
  ) {
    const rank = ({ entry }: Row) => [...SEVERITIES, "clean"].indexOf(worst(entry));
    const words = (entry: Summary) => [entry.name, entry.detail, ...entry.kinds].join(" ").toLowerCase();
    this.all = entries.map((entry, place) => ({ entry, place, words: words(entry) }));
    this.all.sort((a, b) => rank(a) - rank(b));
    this.addFilters(entries);
    this.search.addEventListener("input", () => this.filter());
    this.box.addEventListener("scroll", () => this.draw());
    this.box.addEventListener("keydown", (event) => this.step(event));
    new ResizeObserver(() => this.draw()).observe(this.box);
    this.filter();
    this.choose(this.shown[0]);
  }

  private addFilters(entries: Summary[]) {
    const buttons = FILTERS.map(([label, tone, passes], i) => {
      const button = element("button", tone, `${label} ${entries.filter(passes).length}`);
      button.setAttribute("aria-pressed", String(i === 0));
      button.addEventListener("click", () => {
        for (const other of buttons) other.setAttribute("aria-pressed", String(other === button));
        this.passes = passes;
        this.filter();
      });
      return button;
    });
    byId("filters").append(...buttons);
  }

  private filter() {
    const sought = this.search.value.toLowerCase().split(/\s+/);
    this.shown = this.all.filter(
      ({ entry, words }) => this.passes(entry) && sought.every((word) => words.includes(word)),
    );
    byId("rows").style.height = `${this.shown.length * ROW_HEIGHT}px`;
    this.box.scrollTop = 0;
    this.draw();
  }

  private choose(row: Row | undefined) {
    if (!row) return;
    this.chosen = row;
    this.draw();
    this.onChoice(row.entry, row.place);
  }

  private step(event: KeyboardEvent) {
    const now = this.chosen ? this.shown.indexOf(this.chosen) : -1;
    const next = { ArrowDown: now + 1, ArrowUp: now - 1, Home: 0, End: this.shown.length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    const least = (next + 1) * ROW_HEIGHT - this.box.clientHeight;
    this.box.scrollTop = Math.min(Math.max(this.box.scrollTop, least), next * ROW_HEIGHT);
    this.choose(this.shown[next]);
  }

  private draw() {
    const first = Math.floor(this.box.scrollTop / ROW_HEIGHT);
    const inSight = this.shown.slice(first, first + Math.ceil(this.box.clientHeight / ROW_HEIGHT) + 1);
    byId("rows").replaceChildren(...inSight.map((row, i) => this.line(row, first + i)));
  }

  private line(row: Row, position: number): HTMLElement {
    const { entry } = row;
    const present = SEVERITIES.filter((severity) => entry[severity] > 0);
    const badges = present.map((severity) => element("span", `badge ${severity}`, String(entry[severity])));
    const line = element(
      "div",
      `row ${worst(entry)}`,
      element("div", "name", entry.name),
      element("div", "", ...badges),
      element("div", "detail", entry.detail),
    );
    line.title = [entry.name, ...present.map((severity) => `${severity}s: ${entry[severity]}`)].join("\n");
    line.setAttribute("role", "option");
    line.setAttribute("aria-selected", String(row === this.chosen));
    line.style.top = `${position * ROW_HEIGHT}px`;
    line.style.height = `${ROW_HEIGHT}px`;
    line.addEventListener("click", () => this.choose(row));
    return line;
  }
}
