// A page that is opened from a file may load neither modules nor workers, so everything is inline.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const PAGE: URL = new URL("../dist/index.html", import.meta.url);

function pathOf(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

async function bundle(entry: string, define: Record<string, string> = {}): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [pathOf(`../src/${entry}`)],
    // Its paths lead to the packages' sources, so only the WebAssembly must be built before.
    tsconfig: pathOf("../../../tsconfig.json"),
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    target: "es2022",
    // Only the native back end asks where it is, and only under Node.
    define: { "import.meta.url": "undefined", ...define },
  });
  return outputFiles[0].text;
}

/** The whole lab as one HTML text. Its policy forbids every request, and every other script. */
export async function bundlePage(): Promise<string> {
  const [worker, style] = await Promise.all([bundle("jobs/worker.ts"), bundle("styles/index.css")]);
  const code = await bundle("main.ts", { WORKER_SOURCE: JSON.stringify(worker) });
  // In HTML this opens a comment, in which the script's end tag can be missed.
  const script = code.replaceAll("<!--", "\\x3C!--");
  const hash = createHash("sha256").update(script).digest("base64");
  // Vega compiles its expressions, and the worker its WebAssembly.
  const policy = `default-src 'none'; script-src 'sha256-${hash}' 'unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:`;
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    style: `<style>${style}</style>`,
    script: `<script>${script}</script>`,
  };
  const template = readFileSync(pathOf("../src/index.html"), "utf8");
  return template.replace(/<!-- (\w+) -->/g, (_, name: string) => parts[name]);
}
