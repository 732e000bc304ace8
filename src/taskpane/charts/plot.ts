import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { type Axis, spacedTicks } from "./axis";
import { type Interval, type Layer, drawLayers } from "./layers";
import type { Palette } from "./palette";

export interface Scene {
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
  /** Dragging across the chart selects a stretch of its horizontal axis. */
  onZoom?(range: Interval): void;
}

const FONT = '11px "Segoe UI", -apple-system, BlinkMacSystemFont, "Helvetica Neue", Arial, sans-serif';
const SHORTEST_DRAG = 8;

/**
 * A uPlot that gives the axes, the grid and the drag to zoom, and leaves the drawing to layers: quotes, curves and
 * knots each have their own horizontal values, which its series cannot. It shows whatever `scene` returns at the time.
 */
export function createPlot(parent: HTMLElement, palette: Palette, scene: () => Scene): uPlot {
  const axis = (name: "x" | "y", gap: number): uPlot.Axis => ({
    stroke: palette.text,
    font: FONT,
    // A low chart still gets a tick on each side of zero.
    space: (_plot, _axis, _low, _high, pixels) => Math.min(gap, pixels / 4),
    gap: 3,
    grid: { stroke: palette.grid, width: 1 },
    ticks: { show: false },
    splits(plot, _, low, high, step) {
      const pixels = (name === "x" ? plot.bbox.width : plot.bbox.height) / uPlot.pxRatio;
      if (scene()[name].ticks) return spacedTicks(scene()[name], pixels, gap * 0.62);
      const first = Math.ceil(low / step);
      return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
    },
    values: (_plot, ticks, _axis, _space, step) => ticks.map((tick) => scene()[name].format(tick, step)),
  });
  const scale = (name: "x" | "y"): uPlot.Scale => ({ time: false, range: () => [...scene()[name].range] });

  return new uPlot(
    {
      width: parent.clientWidth,
      height: parent.clientHeight,
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { x: false, y: false, points: { show: false }, drag: { x: Boolean(scene().onZoom), setScale: false } },
      scales: { x: scale("x"), y: scale("y") },
      axes: [
        { ...axis("x", 42), size: 20 },
        { ...axis("y", 24), size: 44 },
      ],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: {
        draw: [
          ({ ctx, bbox }) => {
            const { x, y, layers } = scene();
            drawLayers(ctx, { ...bbox, ratio: uPlot.pxRatio, x: x.range, y: y.range }, layers);
          },
        ],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            if (width >= SHORTEST_DRAG) scene().onZoom?.([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    },
    undefined,
    parent,
  );
}

/** Draws the present scene, at once. */
export function redraw(plot: uPlot, { x, y }: Scene): void {
  plot.batch(() => plot.setData([[...x.range], [...y.range]]));
}
