// Both palettes are made for colour-blind readers, and no figure relies on colour alone.

/** Viridis, whose lightness rises evenly, so that it also prints in grey. */
export const RAMP: readonly string[] = [
  ...["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c"],
  ...["#28ae80", "#5ec962", "#addc30", "#fde725"],
];

/** Okabe and Ito's palette, with grey for its yellow, which is too pale for a line. */
export const SERIES_COLOURS: readonly string[] = [
  ...["#0072b2", "#e69f00", "#009e73", "#d55e00"],
  ...["#56b4e9", "#cc79a7", "#000000", "#999999"],
];

export const GUIDE_COLOUR: string = "#666666";

/** The ramp's colour at a share from 0 to 1. */
export function rampAt(share: number): string {
  const position = share * (RAMP.length - 1);
  const k = Math.min(Math.floor(position), RAMP.length - 2);
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [k, k + 1].map((stop) => Number.parseInt(RAMP[stop].slice(at, at + 2), 16));
    const value = Math.round(from + (to - from) * (position - k));
    return value.toString(16).padStart(2, "0");
  });
  return `#${channels.join("")}`;
}

/** White or black, whichever reads better on the ramp at this share. */
export function inkAt(share: number): string {
  return share < 0.43 ? "#ffffff" : "#000000";
}
