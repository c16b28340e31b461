import { render } from "lit-html";
import { toAddress } from "./settings/address.js";
import { Lab } from "./state/lab.js";
import { acceptDrops } from "./views/file-picker.js";
import { page } from "./views/page.js";

let drawIsDue: boolean = false;

function draw(): void {
  drawIsDue = false;
  render(page(lab), document.body);
}

const lab: Lab = new Lab({
  onChange(): void {
    if (!drawIsDue) requestAnimationFrame(draw);
    drawIsDue = true;
  },
  onSettings: (settings) => history.replaceState(null, "", toAddress(settings)),
});

addEventListener("hashchange", () => lab.visit(location.hash));
addEventListener("keydown", ({ key }) => key === "Escape" && lab.stop());
acceptDrops(lab);
lab.visit(location.hash);
