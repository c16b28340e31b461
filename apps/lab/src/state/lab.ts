import type { Upload } from "../jobs/api.js";
import { shapeOfMatrix } from "../jobs/source.js";
import { fromAddress } from "../settings/address.js";
import { faultOf, type Use } from "../settings/limits.js";
import { readSettings } from "../settings/read.js";
import { DEFAULTS, FILE, type Settings, withValidSelection } from "../settings/settings.js";
import { isSameRequest, type Panel, type Requests, requestsOf } from "./requests.js";
import { Task } from "./task.js";

interface Listeners {
  onChange(): void;
  onSettings(settings: Settings): void;
}

export interface Notice {
  readonly kind: "fault" | "news";
  readonly text: string;
}

const PANELS: readonly Panel[] = ["heatMap", "picture", "kappa", "convergence"];
const MOST_FAULTS_SHOWN: number = 3;

/** The state of the page, and all that a user can do to it. */
export class Lab {
  settings: Settings = DEFAULTS;
  upload?: Upload;
  notice?: Notice;
  readonly tasks: { readonly [Name in Panel]: Task<Name> };
  private readonly reader: Task<"readFile"> = new Task("readFile", () => this.followReader());
  private requests?: Requests;

  constructor(private readonly listeners: Listeners) {
    const { onChange } = listeners;
    this.tasks = {
      heatMap: new Task("heatMap", onChange),
      picture: new Task("picture", onChange),
      kappa: new Task("kappa", onChange),
      convergence: new Task("convergence", onChange),
    };
  }

  get status(): "running" | "stopped" | "done" {
    const all = this.allTasks().map(({ status }) => status);
    return all.includes("running") ? "running" : all.includes("stopped") ? "stopped" : "done";
  }

  /** Shows the view that an address holds. The address stays as it came until the next change. */
  visit(fragment: string): void {
    const { settings, faults } = fromAddress(fragment);
    this.apply(settings);
    const reasons = faults.slice(0, MOST_FAULTS_SHOWN).join("; ");
    const text = `Defaults stand in for what is wrong in the address: ${reasons}`;
    this.tell(reasons ? { kind: "fault", text } : undefined);
  }

  /** Takes settings as a control gives them. Returns whether they were valid. */
  change(texts: { readonly [Key in keyof Settings]?: string }): boolean {
    const { settings, faults } = readSettings(this.settings, texts);
    if (faults.length > 0) {
      this.tell({ kind: "fault", text: `Not changed: ${faults[0]}` });
      return false;
    }
    this.apply(settings);
    this.listeners.onSettings(this.settings);
    this.tell(undefined);
    return true;
  }

  open(files: readonly File[]): void {
    if (files.length === 1) this.reader.start(files[0]);
    else this.tell({ kind: "fault", text: `Drop one file at a time, not ${files.length}.` });
  }

  stop(): void {
    for (const task of this.allTasks()) task.stop();
  }

  restart(): void {
    for (const task of this.allTasks()) task.restartIfStopped();
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.listeners.onChange();
  }

  private allTasks(): Pick<Task<Panel>, "status" | "stop" | "restartIfStopped">[] {
    return [...Object.values(this.tasks), this.reader];
  }

  private apply(settings: Settings): void {
    this.settings = withValidSelection(settings);
    const [earlier, requests] = [this.requests, requestsOf(this.settings, this.upload)];
    this.requests = requests;
    const refresh = <Name extends Panel>(name: Name): void => {
      if (!isSameRequest(earlier?.[name], requests[name])) this.tasks[name].start(requests[name]);
    };
    PANELS.forEach(refresh);
  }

  private followReader(): void {
    const { status, values, message } = this.reader;
    if (status === "done") this.adopt(values[0]);
    else this.tell(status === "failed" ? { kind: "fault", text: message } : undefined);
  }

  /** Uses a new file wherever it fits, unless it is the one that the address asked for. */
  private adopt(upload: Upload): void {
    const { settings } = this;
    const shape = shapeOfMatrix(upload.contents);
    const named =
      upload.name === settings.file && [settings.matrix, settings.system].includes(FILE);
    const awaited = named && this.upload?.name !== upload.name;
    const choice = (use: Use): string => {
      if (faultOf(shape, use)) return settings[use] === FILE ? DEFAULTS[use] : settings[use];
      return awaited ? settings[use] : FILE;
    };
    this.upload = upload;
    this.change({ file: upload.name, matrix: choice("matrix"), system: choice("system") });
    const fault = faultOf(shape, "matrix");
    const news = upload.warnings.map((warning) => `${warning}.`);
    if (fault) news.push(`${upload.name} is used for the convergence curves only, since ${fault}.`);
    if (news.length > 0) this.tell({ kind: "news", text: news.join(" ") });
  }
}
