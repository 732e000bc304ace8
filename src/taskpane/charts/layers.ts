/** What a chart draws, in data coordinates, and how. A value that is not finite leaves a gap. */

export type Interval = readonly [number, number];
type Values = readonly number[];

export type Marker = "dot" | "dash" | "cross" | "ring";

export type Layer =
  | { kind: "line"; x: Values; y: Values; color: string; width?: number; dashed?: boolean }
  | { kind: "band"; x: Values; low: Values; high: Values; color: string }
  | { kind: "strokes"; x: Values; low: Values; high: Values; color: string }
  | { kind: "points"; x: Values; y: Values; color: string; marker: Marker; size?: number }
  | { kind: "rules"; x?: Values; y?: Values; color: string; dashed?: boolean }
  | { kind: "cells"; xEdges: Values; yEdges: Values; colors: readonly (readonly (string | undefined)[])[] };

/** The plotting area of a canvas, in its own pixels, and the data that it spans. */
export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** Canvas pixels to a CSS pixel. */
  readonly ratio: number;
  readonly x: Interval;
  readonly y: Interval;
}

export const share = (value: number, [from, to]: Interval): number => (value - from) / (to - from);
export const along = (part: number, [from, to]: Interval): number => from + part * (to - from);

export const evenly = (interval: Interval, count: number): number[] =>
  Array.from({ length: count }, (_, index) => along(index / (count - 1), interval));

/** The span of the finite values, with a margin on each side. Equal values get some room around them. */
export function span(values: Iterable<number>, margin = 0.06): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return [0, 1];
  const room = high - low > 1e-9 * Math.abs(high) ? (high - low) * margin : Math.abs(high) * 0.05 || 1;
  return [low - room, high + room];
}

/** The value below which a share of the finite values lie. */
export function percentile(values: Values, part: number): number {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted[Math.round(part * (sorted.length - 1))] ?? NaN;
}

export function nearestIndex(values: Values, target: number): number {
  return values.reduce(
    (best, value, at) => (Math.abs(value - target) < Math.abs(values[best] - target) ? at : best),
    0,
  );
}

function traceMarker(pen: CanvasRenderingContext2D, marker: Marker, x: number, y: number, radius: number): void {
  if (marker === "dot" || marker === "ring") {
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    return;
  }
  for (const rise of marker === "cross" ? [radius, -radius] : [0]) {
    pen.moveTo(x - radius, y - rise);
    pen.lineTo(x + radius, y + rise);
  }
}

function drawLayer(pen: CanvasRenderingContext2D, frame: Frame, layer: Layer): void {
  const { left, top, width, height, ratio } = frame;
  const toX = (x: number): number => left + share(x, frame.x) * width;
  const toY = (y: number): number => top + (1 - share(y, frame.y)) * height;
  const segment = (x0: number, y0: number, x1: number, y1: number): void => {
    pen.moveTo(x0, y0);
    pen.lineTo(x1, y1);
  };

  if (layer.kind === "cells") {
    const [xs, ys] = [layer.xEdges.map(toX).map(Math.round), layer.yEdges.map(toY).map(Math.round)];
    layer.colors.forEach((row, down) =>
      row.forEach((color, across) => {
        if (!color) return;
        pen.fillStyle = color;
        pen.fillRect(xs[across], ys[down], xs[across + 1] - xs[across], ys[down + 1] - ys[down]);
      }),
    );
    return;
  }

  pen.strokeStyle = pen.fillStyle = layer.color;
  pen.lineWidth = ratio * (layer.kind === "line" ? (layer.width ?? 1.5) : layer.kind === "points" ? 1.4 : 1);
  pen.lineJoin = "round";
  pen.setLineDash("dashed" in layer && layer.dashed ? [4 * ratio, 3 * ratio] : []);
  pen.beginPath();
  switch (layer.kind) {
    case "line":
      layer.x.forEach((x, at) => {
        const joined = Number.isFinite(layer.x[at - 1] + layer.y[at - 1]);
        if (Number.isFinite(x + layer.y[at])) pen[joined ? "lineTo" : "moveTo"](toX(x), toY(layer.y[at]));
      });
      break;
    case "band":
      layer.x.forEach((x, at) => pen.lineTo(toX(x), toY(layer.high[at])));
      for (let at = layer.x.length - 1; at >= 0; at--) pen.lineTo(toX(layer.x[at]), toY(layer.low[at]));
      break;
    case "strokes":
      layer.x.forEach((x, at) => segment(toX(x), toY(layer.low[at]), toX(x), toY(layer.high[at])));
      break;
    case "points":
      layer.x.forEach((x, at) => traceMarker(pen, layer.marker, toX(x), toY(layer.y[at]), ratio * (layer.size ?? 2)));
      break;
    case "rules":
      layer.x?.map((x) => Math.round(toX(x)) + ratio / 2).forEach((x) => segment(x, top, x, top + height));
      layer.y?.map((y) => Math.round(toY(y)) + ratio / 2).forEach((y) => segment(left, y, left + width, y));
  }
  if (layer.kind === "band" || (layer.kind === "points" && layer.marker === "dot")) pen.fill();
  else pen.stroke();
}

export function drawLayers(pen: CanvasRenderingContext2D, frame: Frame, layers: readonly Layer[]): void {
  pen.save();
  pen.beginPath();
  pen.rect(frame.left, frame.top, frame.width, frame.height);
  pen.clip();
  for (const layer of layers) drawLayer(pen, frame, layer);
  pen.restore();
}
