// The findings of the chosen entry, grouped by severity and kind.

import { type Finding, SEVERITIES } from "./data";
import { byId, element } from "./dom";

/** How many of a group are listed at first, and how many more with each click. */
const FIRST = 4;
const MORE = 200;

export function showFindings(findings: Finding[], onChoice: (finding: Finding) => void) {
  const panel = byId("findings");
  const line = (finding: Finding) => {
    const button = element("button", "finding", finding.message);
    if (finding.line > 0) button.append(element("span", "line", ` · line\u00a0${finding.line}`));
    button.addEventListener("click", () => {
      panel.querySelector("[aria-current]")?.removeAttribute("aria-current");
      button.setAttribute("aria-current", "true");
      onChoice(finding);
    });
    return button;
  };
  const sections = SEVERITIES.flatMap((severity) =>
    [...byKind(findings.filter((finding) => finding.severity === severity))].map(([kind, group]) => {
      const title = group.length > 1 ? `${kind} × ${group.length}` : kind;
      const summary = element("summary", "", element("span", "badge", severity), title);
      const section = element("details", severity, summary);
      section.open = true;
      extend(section, group, FIRST, line);
      return section;
    }),
  );
  panel.replaceChildren(...(sections.length > 0 ? sections : [element("p", "", "No findings.")]));
}

function byKind(findings: Finding[]): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const group = groups.get(finding.kind) ?? [];
    group.push(finding);
    groups.set(finding.kind, group);
  }
  return groups;
}

function extend(section: HTMLElement, rest: Finding[], count: number, line: (finding: Finding) => Node) {
  section.append(...rest.slice(0, count).map(line));
  if (rest.length <= count) return;
  const more = element("button", "more", `${rest.length - count} more…`);
  more.addEventListener("click", () => {
    more.remove();
    extend(section, rest.slice(count), MORE, line);
  });
  section.append(more);
}
