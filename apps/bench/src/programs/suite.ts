// Runs one suite and sends its rows to the parent: suite.js NAME SETTINGS.
import { Peer } from "../peers/peer.js";
import { SUITES } from "../suites/index.js";

const [name, settings]: string[] = process.argv.slice(2);
try {
  for await (const row of SUITES[name](JSON.parse(settings))) {
    await new Promise((sent) => process.send?.(row, sent));
  }
} finally {
  await Peer.stopAll();
}
