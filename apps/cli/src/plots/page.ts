import { formatValue } from "../output.js";
import { columnsOf, type Plot } from "./plot.js";

const STYLE: string = `
body { margin: 1.5rem; font: 15px system-ui, sans-serif; color: #111; background: #fff }
figure, details { margin: 0 0 1rem; overflow-x: auto }
summary { cursor: pointer }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.7rem; text-align: left; border-bottom: 1px solid #ddd }`;

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function tableOf(plot: Plot): string {
  const columns = columnsOf(plot);
  const line = (tag: string, texts: readonly string[]): string =>
    `<tr>${texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join("")}</tr>`;
  const body = plot.rows.map((row) =>
    line(
      "td",
      columns.map((key) => formatValue(Reflect.get(row, key) ?? null)),
    ),
  );
  return `<table>\n${line("th", columns)}\n${body.join("\n")}\n</table>`;
}

/** A page around the HTML `body`. It has no script, and fetches nothing. */
export function pageOf(title: string, body: string, style: string = ""): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(title)}</title>
<style>${STYLE}${style}
</style>
</head>
<body>
${body}
</body>
</html>
`;
}

/** A page with the figure and its data. */
export function toPage(plot: Plot, svg: string): string {
  const body = `<figure>${svg}</figure>
<details>
<summary>Data</summary>
${tableOf(plot)}
</details>`;
  return pageOf(plot.title, body);
}
