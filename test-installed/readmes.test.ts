import { inject } from "vitest";
import { describePages, readmesIn } from "./support/pages.js";

describePages([...readmesIn("packages"), ...readmesIn("apps")], inject("everything"));
