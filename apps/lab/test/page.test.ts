import { readFileSync } from "node:fs";
import { describeIf } from "test-support";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { executablePath, startLab } from "./browser.js";

const SMALL =
  "#version=1&matrix=laeuchli:rows=20,cols=8&skeletons=bcgs,bcgs-iro&muscles=cholqr,houseqr" +
  "&skeleton=bcgs&muscle=houseqr&system=laplacian:size=4";
const MISSING = "Chromium is not on the PATH, and ORTHOBLOCK_CHROMIUM is not set";

describeIf(executablePath !== undefined, MISSING, "the lab in Chromium", () => {
  let lab: Awaited<ReturnType<typeof startLab>>;
  let page: typeof lab.page;
  const text = (selector) => page.locator(selector).innerText();
  const count = (selector) => page.locator(selector).count();
  const cells = () => page.locator(".grid td").allInnerTexts();
  const field = (name) => page.getByLabel(name, { exact: true });

  async function type(name, value) {
    await field(name).fill(value);
    await page.keyboard.press("Enter");
    await lab.settled();
  }

  async function drop(name, content) {
    const dataTransfer = await page.evaluateHandle(
      ([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], name));
        return transfer;
      },
      [name, content],
    );
    await page.dispatchEvent("main", "drop", { dataTransfer });
    await lab.settled();
  }

  async function savedSvg(name) {
    const download = page.waitForEvent("download");
    await field(`Save SVG: ${name}`).click();
    return readFileSync(await (await download).path(), "utf8");
  }

  beforeAll(async () => {
    lab = await startLab();
    page = lab.page;
  }, 240_000);
  afterEach(() => expect(lab.troubles.splice(0)).toEqual([]));
  afterAll(() => lab?.close(), 120_000);

  it("fills every panel, from a file and offline, and fits a phone", async () => {
    await lab.visit("", 360);
    await lab.settled();
    expect(page.workers().length).toBeGreaterThan(0);
    expect([await count(".grid td"), await count("td[data-status=pending]")]).toEqual([64, 0]);
    expect(await page.locator("#kappa svg").textContent()).toMatch(/uκ².*monomial/);
    expect(await text("#kappa .hint")).toContain("× breakdown");
    expect(await page.locator("#convergence svg").textContent()).toContain("bmgs∘houseqr");
    expect(await page.locator(".pixels canvas").getAttribute("width")).toBe("24");

    const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await pageWidth()).toBe(360);
    const { width, height } = await page.locator("#kappa svg").boundingBox();
    expect(height).toBeGreaterThan(2 * width);
    await page.getByText("Settings", { exact: true }).click();
    await page.click("#muscles summary");
    expect(await pageWidth()).toBe(360);
  });

  it("shows a cell's bound, reductions and code, by mouse and by keyboard", async () => {
    await lab.visit(SMALL);
    await lab.settled();
    await page.getByLabel("bcgs-iro∘houseqr: ").click();
    await lab.settled();
    expect(Number(await text("td[aria-selected=true]"))).toBeLessThan(1e-14);
    expect(await text(".bounds")).toMatch(/bcgs-iro\s+u\s+uκ < 1\s+2 \+ 2M/);
    // M = 2s = 8 for the first block, and 2 + 2M for the second.
    expect(await text(".measured")).toMatch(/Reductions\s+26/);
    expect(await text("pre")).toContain('skeleton: "bcgs-iro", muscle: "houseqr", blockSize: 4');

    await page.getByRole("radio", { name: "Orthogonality" }).focus();
    for (const key of ["Tab", "ArrowLeft", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
    await lab.settled();
    expect(await page.locator(":focus").getAttribute("aria-label")).toBe("bcgs∘cholqr: breakdown");
    expect(await text("#pair h2")).toBe("bcgs ∘ cholqr");
    expect(await text(".measured")).toMatch(/Breakdown\s+column 2/);
    expect(await savedSvg("kappa-plot")).toMatch(
      /bcgs-iro∘cholqr.*skeletons with cholqr.*× breakdown/,
    );
  });

  it("keeps what the controls set in the address, and refuses bad values", async () => {
    await lab.visit(SMALL);
    await field("Precision").selectOption("float32");
    await type("eta", "0.01");
    await type("Block size", "2");
    await page.click("#muscles summary");
    await field("Search the muscles").fill("tsqr-flat");
    await page.locator("#muscles li:visible input").press("Space");
    await type("Block size", "0");
    expect(await text(".notice")).toContain("the block size must be a whole number from 1 to 64");
    expect(await field("Block size").inputValue()).toBe("2");

    const before = await cells();
    expect(before).toHaveLength(6);
    expect(Math.min(...before.map(Number))).toBeGreaterThan(1e-9);
    await page.reload();
    await lab.settled();
    expect(await cells()).toEqual(before);
    expect(await text("#heat-map .subtitle")).toContain("κ = 2.8e2 · blocks of 2 · float32");

    await page.evaluate((link) => location.assign(link), `${SMALL}&muscle=<img src=x>`);
    await page.waitForSelector(".notice");
    expect(await text(".notice")).toContain('unknown muscle "<img src=x>"');
    expect(await cells()).toHaveLength(4);
  });

  it("reads a file, keeps its name as text, and survives a bad one", async () => {
    const name = "<img src=x onerror=alert(1)>&.csv";
    const diagonal = "1,0,0\n0,2,0\n0,0,50\n";
    await lab.visit(SMALL);
    await drop(name, diagonal);
    expect(await text("#heat-map .subtitle")).toContain(`${name} · 3×3 · κ = 5.0e1`);
    expect(await text("#convergence .subtitle")).toContain(name);
    for (const figure of ["heat-map", "convergence"]) {
      expect(await savedSvg(figure)).toContain("&lt;img src=x onerror=alert(1)&gt;&amp;.csv");
    }

    const buffer = Buffer.from("%%MatrixMarket matrix array real general\n2 1\n1\noops\n");
    await page.setInputFiles("input[type=file]", {
      name: "<b>.mtx",
      mimeType: "text/plain",
      buffer,
    });
    await lab.settled();
    expect(await text(".notice")).toMatch(/<b>\.mtx.*line 4/);
    expect(await text("#heat-map .subtitle")).toContain("3×3");

    await page.reload();
    await lab.settled();
    expect(await text("#heat-map .failure")).toContain(`made from the file “${name}”`);
    expect(await count("img, b")).toBe(0);
    await drop(name, diagonal);
    expect([await count(".failure"), await count("td[data-status=factored]")]).toEqual([0, 4]);
  });

  it("fills the heat map bit by bit, and stops it for good", async () => {
    // Thousands of cells, so that the work cannot end before it is stopped.
    await lab.visit(`${SMALL}&matrix=gaussian:rows=5000,cols=32`);
    for (const list of ["#muscles", "#skeletons"]) {
      await page.click(`${list} summary`);
      await page.click(`${list} button:text("All")`);
    }
    await page.waitForSelector("td[data-status=factored]");
    const closed = page.workers().map((worker) => new Promise((done) => worker.on("close", done)));
    await page.click("header button:text('Stop')");
    await Promise.any(closed);
    await lab.settled();
    expect(await text(".status")).toBe("Stopped");
    expect(await count("td[data-status=pending]")).toBeGreaterThan(0);

    await page.click("header button:text('Run again')");
    await page.waitForSelector("#heat-map.running");
    await page.keyboard.press("Escape");
    await page.waitForSelector("#heat-map.stopped");
  });
});
