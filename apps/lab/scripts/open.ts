import open from "open";
import { PAGE } from "./bundle.js";

console.log(`The lab is one file, which needs no server. Open it in a browser:\n${PAGE.href}`);
if (process.stdout.isTTY) {
  await open(PAGE.href).catch(() => console.error("No browser could be started from here."));
}
