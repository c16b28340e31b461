/** The addon's file, which lies in a folder `build` beside the one that holds the JavaScript. */
export function addonFile(): string {
  return `orthoblock-${process.platform}-${process.arch}.node`;
}
