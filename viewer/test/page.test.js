// Drives pages that the binary writes. STEELKERN and CHROMIUM name the programs; SHOTS names a
// folder for screenshots, if they are wanted.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { JOB, plate } from "./parts.js";

/** @typedef {import("playwright-core").Page} Page */

const { STEELKERN = "../target/debug/steelkern", CHROMIUM = "/usr/bin/chromium", SHOTS } = process.env;
const scratch = mkdtempSync(join(tmpdir(), "steelkern-viewer-"));
const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--enable-unsafe-swiftshader"] });
const easel = await browser.newPage();
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/**
 * Writes the page of some files, and returns its path.
 * @param {string} name
 * @param {Record<string, string>} files
 */
function view(name, files) {
  mkdirSync(join(scratch, name));
  for (const [file, text] of Object.entries(files)) writeFileSync(join(scratch, name, file), text);
  const run = spawnSync(resolve(STEELKERN), ["view", name, "-o", `${name}.html`], { cwd: scratch });
  assert.match(String(run.stdout), /shown in/, String(run.error ?? run.stderr));
  return join(scratch, `${name}.html`);
}

/**
 * Runs `steps` on a page, offline, and fails on any error or request that it makes.
 * @param {string} path
 * @param {(page: Page) => Promise<void>} steps
 */
async function visit(path, steps) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 680 }, offline: true });
  const url = pathToFileURL(path).href;
  /** @type {string[]} */
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  await page.goto(url);
  await steps(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/**
 * What the 3D view shows once it is at rest: how many pixels of each kind.
 * @param {Page} page
 * @param {string} name
 */
async function look(page, name) {
  await page.waitForSelector("#view[aria-busy=false]");
  if (SHOTS) await page.screenshot({ path: join(SHOTS, `${name}.png`) });
  const png = await page.locator("#view").screenshot();
  return easel.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen?.drawImage(image, 0, 0);
    // Below the buttons.
    const pixels = pen?.getImageData(0, 50, image.width, image.height - 50).data ?? new Uint8ClampedArray();
    const seen = { steel: 0, edge: 0, mark: 0, amber: 0, picked: 0 };
    for (let i = 0; i < pixels.length; i += 4) {
      const [red = 0, green = 0, blue = 0] = pixels.subarray(i, i + 3);
      if (red > blue + 90 && green > blue + 30) seen.amber++;
      else if (blue > green + 60 && red > green + 30) seen.mark++;
      else if (green > red + 60) seen.picked++;
      else if (blue < 90) seen.edge++;
      else if (blue < 215) seen.steel++;
    }
    return seen;
  }, png.toString("base64"));
}

/** @param {Page} page */
const listed = (page) => page.locator(".row .name").allTextContents();
/** @param {Page} page @param {string} name */
const open = (page, name) => page.locator(".row", { hasText: name }).click();
/** @param {Page} page @param {string} name */
const press = (page, name) => page.getByRole("button", { name }).first().click();

const job = view("job", JOB);

test("the list puts the gravest first, and filters by severity and by words", () =>
  visit(job, async (page) => {
    assert.deepEqual((await listed(page)).slice(0, 2), ["P402.nc1", "B101.nc1"]);
    await press(page, "Warnings");
    assert.deepEqual(await listed(page), ["B101.nc1", "L310.nc1", "P403.nc1"]);
    await page.fill("#search", "hole-spacing");
    assert.deepEqual(await listed(page), ["L310.nc1"]);
    await page.fill("#search", "");
    await press(page, "Clean");
    assert.deepEqual(await listed(page), ["C204.nc1", "P404.nc1", "T501.nc1"]);
  }));

test("a part stays whole in view when the window narrows", () =>
  visit(job, async (page) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await open(page, "B101");
    await page.setViewportSize({ width: 1100, height: 900 });
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    const narrowed = await look(page, "narrowed");
    await page.click("#fit");
    const fitted = await look(page, "fitted");
    assert.ok(Math.abs(narrowed.steel / fitted.steel - 1) < 0.02, JSON.stringify([narrowed, fitted]));
  }));

test("a part is shaded, with edges and marks, and can be zoomed and turned", () =>
  visit(job, async (page) => {
    await open(page, "B101");
    const whole = await look(page, "beam");
    assert.ok(whole.steel > 50_000 && whole.edge > 500 && whole.mark > 200, JSON.stringify(whole));
    await page.mouse.move(650, 340);
    await page.mouse.wheel(0, -900);
    await page.waitForTimeout(100);
    const near = await look(page, "zoomed");
    assert.ok(near.steel > 1.3 * whole.steel, JSON.stringify(near));
    await page.mouse.down();
    await page.mouse.move(990, 340, { steps: 2 });
    await page.mouse.up();
    const behind = await look(page, "turned");
    assert.ok(behind.mark < near.mark / 2, "the text is on the far side now");
    assert.ok(await page.isHidden("#face"), "a drag picks no face");
  }));

test("clicking a finding flies to it and lights up its faces", () =>
  visit(job, async (page) => {
    await open(page, "B101");
    assert.equal((await look(page, "before")).amber, 0);
    await press(page, "from an edge");
    assert.ok((await look(page, "finding")).amber > 500);
    // The hole is now in the middle, with the web just beside it.
    await page.locator("#view").click({ position: { x: 360, y: 400 } });
    assert.match(await page.innerText("#face"), /the stock: IPE300/);
    await open(page, "P403");
    await press(page, "inner radius");
    assert.ok((await look(page, "bend")).amber > 5000);
  }));

test("clicking a face shows its feature, size and source line", () =>
  visit(job, async (page) => {
    await open(page, "P402");
    await press(page, "cuts nothing");
    await look(page, "off-part");
    await open(page, "P404");
    await press(page, "Front");
    await look(page, "front");
    await page.locator("#view").click({ position: { x: 100, y: 340 } });
    // 400·200 − π·60² = 68,690.3
    assert.match(await page.innerText("#face"), /plane, 400 × 200 mm, 68690\.3 mm²/);
    await press(page, "Fit");
    await look(page, "fit");
    // Along the middle, until the far side of the bore.
    for (let x = 420; x < 480 && !(await page.innerText("#face")).includes("hole"); x += 4) {
      await page.locator("#view").click({ position: { x, y: 340 } });
    }
    assert.match(
      await page.innerText("#face"),
      /hole 1: Ø120.*radius 60 mm, 10 mm long.*Line 27\s+v 200 100 120/s,
    );
    assert.ok((await look(page, "face")).picked > 200);
  }));

test("text from files stays text", () => {
  const text = "</script><!--<img src=x onerror=alert(1)>&amp;";
  const files = { "<b>a.nc1": plate(text, `SI\n  v 20 20 0 10 ${text}`), "bad.nc1": "ST\n  <i>" };
  return visit(view("markup", files), async (page) => {
    assert.equal(await page.innerText("#notice"), "There is no solid to show.");
    assert.match(await page.innerText("#findings"), /unreadable/);
    await open(page, "<b>a.nc1");
    await page.locator("#view").click();
    assert.ok((await page.innerText("#detail")).startsWith(text));
    assert.ok((await page.innerText("#face")).includes(text));
    assert.equal(await page.locator("img, b, i").count(), 0);
  });
});

test("of 1,000 parts, only the rows in sight exist", () => {
  const names = Array.from({ length: 1000 }, (_, i) => `P${1000 + i}`);
  const files = names.map((name, i) => [`${name}.nc1`, plate(name, `BO\n  v ${50 + i / 4} 60 22`)]);
  return visit(view("many", Object.fromEntries(files)), async (page) => {
    assert.ok((await listed(page)).length < 20);
    await page.press("#list", "End");
    assert.equal(await page.innerText("#name"), "P1999.nc1");
    assert.equal((await listed(page)).at(-1), "P1999.nc1");
    assert.ok((await look(page, "many")).steel > 50_000);
  });
});

test("an assembly of 10,000 instances far from the origin is drawn, lit up and picked", () => {
  const path = view("assembly", { "P1.nc1": plate("P1", "") });
  const origin = (/** @type {number} */ i) => [5e8 + 500 * (i % 100), 300 * Math.floor(i / 100), 0];
  const instances = Array.from({ length: 10_000 }, (_, i) => ({
    id: `plate ${i}`,
    model: 0,
    frame: [1, 0, 0, 0, 1, 0, 0, 0, 1, ...origin(i)],
  }));
  const position = origin(4321).map((c, axis) => c + ([200, 100, 10][axis] ?? 0));
  const findings = [
    { severity: "warning", kind: "clash", message: "too near", line: 0, position, highlights: [[4321]] },
  ];
  const entry = JSON.stringify({ instances, findings });
  writeFileSync(path, readFileSync(path, "utf8").replace(/(?<=id="entry-0">)[^<]*/, entry));
  return visit(path, async (page) => {
    const whole = await look(page, "assembly");
    assert.ok(whole.steel + whole.edge > 20_000, JSON.stringify(whole));
    await page.emulateMedia({ reducedMotion: "reduce" });
    await press(page, "too near");
    assert.ok((await look(page, "clash")).amber > 10_000);
    await page.locator("#view").click();
    assert.match(await page.innerText("#face"), /plate 4321 \(P1 PL10\)/);
  });
});
