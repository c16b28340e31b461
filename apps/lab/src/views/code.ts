import { FILE, NONE, type Settings } from "../settings/settings.js";

/** A program that factors the matrix by the selected pair. */
export function codeOf(settings: Settings): string {
  const { matrix, file, skeleton, muscle, blockSize, precision } = settings;
  const options = {
    ...(skeleton === NONE ? { muscle } : { skeleton, muscle, blockSize }),
    ...(precision !== "float64" && { precision }),
  };
  const written = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  const [loader, from, argument] =
    matrix === FILE
      ? ["readMatrix", "@orthoblock/io/node", file]
      : ["generate", "@orthoblock/gallery", matrix];
  return [
    `import { ${loader} } from "${from}";`,
    'import { qr } from "orthoblock";',
    "",
    `const X = ${matrix === FILE ? "await " : ""}${loader}(${JSON.stringify(argument)});`,
    "const { Q, R } = qr(X, {",
    `  ${written.join(", ")},`,
    "});",
  ].join("\n");
}
