import type { Row } from "../measure/row.js";
import type { Settings } from "../settings.js";

export type Rows = AsyncGenerator<Row>;
export type Suite = (settings: Settings) => Rows;
