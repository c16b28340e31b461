import { mkdirSync, writeFileSync } from "node:fs";
import { bundlePage, PAGE } from "./bundle.js";

mkdirSync(new URL(".", PAGE), { recursive: true });
writeFileSync(PAGE, await bundlePage());
