// Joins the list, the 3D view and the findings.

import type { Hit } from "./assembly";
import { loadEntry, loadIndex } from "./data";
import { byId, element } from "./dom";
import { showFindings } from "./findings";
import { List } from "./list";
import { SIGHTS, Stage } from "./stage";

function notify(text: string) {
  Object.assign(byId("notice"), { textContent: text, hidden: !text });
}

function showFace(hit?: Hit) {
  const face = hit?.model.faces[hit.face];
  byId("face").hidden = !face;
  if (!hit || !face) return;
  const [feature, size, line] = face;
  const rows: [string, string][] = [
    ["Part", hit.id ? `${hit.id} (${hit.model.name})` : hit.model.name],
    ["Feature", feature],
    ["Size", size],
  ];
  if (line > 0) rows.push([`Line ${line}`, hit.model.lines[line] ?? ""]);
  byId("face").replaceChildren(
    ...rows.flatMap(([name, text]) => [element("dt", "", name), element("dd", "", text)]),
  );
}

/** Without WebGL the list and the findings still work. */
function openStage(): Stage | undefined {
  try {
    return new Stage(byId("view") as HTMLCanvasElement, showFace);
  } catch {
    return undefined;
  }
}

function start() {
  const { title, entries } = loadIndex();
  document.title = title;
  byId("title").textContent = title;
  const stage = openStage();
  for (const [id, sight] of Object.entries(SIGHTS)) {
    byId(id).addEventListener("click", () => stage?.lookFrom(sight));
  }
  new List(entries, ({ name, detail }, place) => {
    const entry = loadEntry(place);
    byId("name").textContent = name;
    byId("detail").textContent = detail;
    showFindings(entry.findings, (finding) => {
      showFace();
      stage?.visit(finding);
    });
    showFace();
    stage?.show(entry);
    if (!stage) notify("The 3D view needs WebGL 2, which this browser does not offer.");
    else notify(entry.instances.length > 0 ? "" : "There is no solid to show.");
  });
}

try {
  start();
} catch (error) {
  notify(error instanceof Error ? error.message : String(error));
}
