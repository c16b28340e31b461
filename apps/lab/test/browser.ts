import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { bundlePage } from "../scripts/bundle.js";

export const executablePath =
  process.env.ORTHOBLOCK_CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, name)))
    .find(existsSync);

/** Builds the lab, and opens it from a file in a browser that is offline. */
export async function startLab() {
  const folder = mkdtempSync(join(tmpdir(), "lab-"));
  const url = pathToFileURL(join(folder, "index.html"));
  writeFileSync(url, await bundlePage());
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  const page = await browser.newPage({ offline: true });
  page.setDefaultTimeout(90_000);

  /** Errors, and requests for anything but the page itself. */
  const troubles: string[] = [];
  page.on("pageerror", (error) => troubles.push(String(error)));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on(
    "request",
    (request) => /^(blob|data):|index\.html/.test(request.url()) || troubles.push(request.url()),
  );

  const drawn = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

  async function settled() {
    await drawn();
    await page.waitForSelector("main[aria-busy=false]");
    await drawn();
  }

  async function visit(fragment: string, width = 1440) {
    await page.goto("about:blank");
    await page.setViewportSize({ width, height: 900 });
    await page.goto(url.href + fragment);
    await drawn();
  }

  async function close() {
    await browser.close();
    rmSync(folder, { recursive: true });
  }

  return { page, troubles, drawn, settled, visit, close };
}
