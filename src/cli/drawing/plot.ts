/** Still charts as SVG, with no script and no outside file, so that a page of them can be mailed or printed. */
import { type Axis, shareOf, ticksOf } from "./axis";
import { type Attributes, type Markup, element } from "./markup";

export type Point = readonly [x: number, y: number];
/** From one corner to the opposite one. */
export type Box = readonly [Point, Point];

export interface Frame {
  readonly width: number;
  readonly height: number;
  /** Lines above the plot; the first is bold. */
  readonly titles: readonly string[];
  readonly x: Axis;
  readonly y: Axis;
  readonly border?: string;
}

/** Okabe and Ito's colours, which stay apart for the colour-blind. */
export const COLOURS = {
  red: "#d55e00",
  blue: "#0072b2",
  green: "#009e73",
  orange: "#e69f00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  ink: "#24292f",
  grey: "#6e7781",
  faint: "#e6e9ed",
} as const;

const LINE_HEIGHT = 14;
/** Pixels an axis needs for each label. */
const TICK_ROOM = { x: 40, y: 20 };
/** A box is drawn at least this many pixels wide and high. */
const THINNEST = 1.5;

const pixels = (value: number) => Number(value.toFixed(1));

export class Plot {
  private readonly marks: Markup[] = [];
  private readonly area: { x: number; y: number; width: number; height: number };

  constructor(readonly frame: Frame) {
    const { width, height, titles, x, y } = frame;
    const [left, top] = [y.label ? 60 : 46, 8 + LINE_HEIGHT * titles.length];
    this.area = { x: left, y: top, width: width - left - 12, height: height - top - (x.label ? 36 : 22) };
  }

  line(points: readonly Point[], colour: string, style: Attributes = {}): this {
    return this.mark(this.path(points), { fill: "none", stroke: colour, "stroke-width": 1.5, ...style });
  }

  dots(points: readonly Point[], colour: string, size = 2.6): this {
    const path = points.map((point) => `${this.path([point])}${this.place(point) ? "h0" : ""}`).join("");
    return this.mark(path, { stroke: colour, "stroke-width": size, "stroke-linecap": "round" });
  }

  boxes(boxes: readonly Box[], colour: string, opacity = 1): this {
    const path = boxes.map((box) => {
      const [from, to] = box.map((corner) => this.place(corner));
      if (!from || !to) return "";
      const [width, height] = [to[0] - from[0], from[1] - to[1]].map((size) => pixels(Math.max(THINNEST, size)));
      return `M${from.join(" ")}h${width}v${-height}h${-width}z`;
    });
    return this.mark(path.join(""), { fill: colour, opacity });
  }

  /** A dotted vertical line. */
  rule(x: number): this {
    const ends = this.frame.y.range.map((y): Point => [x, y]);
    return this.line(ends, COLOURS.grey, { "stroke-width": 1, "stroke-dasharray": "1 3" });
  }

  svg(attributes: Attributes = {}): Markup {
    const { width, height, titles, border = COLOURS.grey } = this.frame;
    const { area } = this;
    return element(
      "svg",
      {
        viewBox: `0 0 ${width} ${height}`,
        role: "img",
        "aria-label": titles.join(". "),
        "font-size": 11,
        fill: COLOURS.ink,
        ...attributes,
      },
      titles.map((title, at) =>
        element("text", { x: area.x, y: 14 + LINE_HEIGHT * at, "font-weight": at === 0 ? 600 : undefined }, title),
      ),
      this.axes(),
      // An inner viewport clips the marks.
      element("svg", area, this.marks),
      element("rect", { ...area, fill: "none", stroke: border, "stroke-width": this.frame.border ? 2 : 0.7 }),
    );
  }

  private axes(): Markup[] {
    const { x, y } = this.frame;
    const { area } = this;
    const bottom = area.y + area.height;
    const grid = (d: string) => element("path", { d, stroke: COLOURS.faint });
    const text = (content: string, anchor: string, place: Attributes) =>
      element("text", { ...place, "text-anchor": anchor, fill: COLOURS.grey, "font-size": 10 }, content);
    const upright = { transform: `translate(11 ${area.y + area.height / 2}) rotate(-90)` };
    return [
      ...ticksOf(x, area.width / TICK_ROOM.x).flatMap(({ value, label }) => {
        const at = pixels(area.x + area.width * shareOf(x, value));
        return [grid(`M${at} ${area.y}V${bottom}`), text(label, "middle", { x: at, y: bottom + 13 })];
      }),
      ...ticksOf(y, area.height / TICK_ROOM.y).flatMap(({ value, label }) => {
        const at = pixels(bottom - area.height * shareOf(y, value));
        return [grid(`M${area.x} ${at}h${area.width}`), text(label, "end", { x: area.x - 4, y: pixels(at + 3) })];
      }),
      ...(x.label ? [text(x.label, "middle", { x: area.x + area.width / 2, y: bottom + 28 })] : []),
      ...(y.label ? [text(y.label, "middle", upright)] : []),
    ];
  }

  /** In pixels from the top left of the plot's area; undefined for a point that has no place. */
  private place([x, y]: Point): Point | undefined {
    const shares = [shareOf(this.frame.x, x), 1 - shareOf(this.frame.y, y)];
    if (shares.some(Number.isNaN)) return undefined;
    const [across, down] = shares.map((share) => Math.min(10, Math.max(-10, share)));
    return [pixels(across * this.area.width), pixels(down * this.area.height)];
  }

  private path(points: readonly Point[]): string {
    const placed = points.map((point) => this.place(point)).filter((point) => point !== undefined);
    return placed.length > 0 ? `M${placed.flat().join(" ")}` : "";
  }

  private mark(path: string, style: Attributes): this {
    if (path) this.marks.push(element("path", { d: path, ...style }));
    return this;
  }
}

/** The colour at a share of the way from light to dark, after the viridis map. */
export function shade(share: number): string {
  const stops = [
    [253, 231, 37],
    [94, 201, 98],
    [33, 145, 140],
    [59, 82, 139],
    [68, 1, 84],
  ];
  const position = share * (stops.length - 1);
  const at = Math.min(stops.length - 2, Math.floor(position));
  return `rgb(${stops[at].map((from, i) => Math.round(from + (position - at) * (stops[at + 1][i] - from)))})`;
}
