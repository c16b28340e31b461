import { marked } from "marked";

/** Output, data and pictures. */
const NOT_CODE = ["text", "json", "csv", "math", "mermaid"];

/**
 * The fenced blocks of a page. Two markers may follow the language: `file=NAME` saves the block for
 * later ones and does not run it, and `skip="REASON"` says why it cannot run here.
 */
export function codeBlocks(name: string, page: string) {
  const blocks = [];
  let searched = 0;
  marked.walkTokens(marked.lexer(page), (token) => {
    if (token.type !== "code") return;
    const start = page.indexOf(token.raw.split("\n")[0].trim(), searched);
    const line = page.slice(0, start).split("\n").length;
    searched = page.split("\n", line + token.raw.trim().split("\n").length - 1).join("\n").length;

    const info = /^(\w+)(?: file=([\w.-]+))?(?: skip="([^"]+)")?$/.exec(token.lang ?? "");
    if (!info)
      throw new Error(`${name}:${line}: a block needs LANGUAGE [file=NAME] [skip="REASON"]`);
    const [, language, file, skip] = info;
    const runs = !(file || skip || NOT_CODE.includes(language));
    blocks.push({ line, language, file, skip, runs, code: `${token.text}\n` });
  });
  return blocks;
}
