import { type MouseEvent, type ReactNode, useLayoutEffect, useReducer, useRef, useState } from "react";
import type uPlot from "uplot";
import { type Marker, along, share } from "./layers";
import { usePalette } from "./palette";
import { useClicks } from "./picking";
import { type Scene, createPlot, redraw } from "./plot";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** The pointer's place in data coordinates, and how many pixels any point is from it. */
export interface Pointer extends Point {
  distanceTo(point: Point): number;
}

export interface Tip extends Point {
  readonly content: ReactNode;
}

export interface Key {
  readonly label: string;
  readonly color: string;
  readonly mark: Marker | "line" | "dashed" | "band";
}

export interface ChartProps extends Scene {
  /** What a screen reader says in the chart's place. */
  readonly summary: string;
  /** A class that sets the height. */
  readonly size?: "tall" | "medium" | "short";
  readonly legend?: readonly Key[];
  /** Shown beside the title, as the legend is. */
  readonly aside?: ReactNode;
  /** A tip that the keyboard has chosen; the pointer's takes its place. */
  readonly tip?: Tip;
  tipAt?(pointer: Pointer): Tip | undefined;
  onPick?(pointer: Pointer): void;
  /** For a click that changes the model: never the end of a drag, nor half of a double click. */
  onToggle?(pointer: Pointer): void;
}

export function Legend({ keys = [] }: { keys?: readonly Key[] }): ReactNode {
  return keys.map(({ label, color, mark }) => (
    <span key={label} className="key">
      <i className={`mark-${mark}`} style={{ color }} />
      {label}
    </span>
  ));
}

export function Chart(props: ChartProps): ReactNode {
  const { x, y, summary, size = "medium", legend, tipAt, onPick, onToggle } = props;
  const palette = usePalette();
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const scene = useRef<Scene>(props);
  const [pointer, setPointer] = useState<Pointer>();
  // A tip is placed in pixels.
  const [, placeTip] = useReducer((count: number) => count + 1, 0);

  useLayoutEffect(() => {
    const element = holder.current!;
    // The first size comes before the paint, but in a task after React's, so that neither holds up the cells for long.
    const observer = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = element;
      const drawn = plot.current;
      if (width === 0 || (width === drawn?.width && height === drawn.height)) return;
      if (drawn) drawn.batch(() => drawn.setSize({ width, height }));
      else redraw((plot.current = createPlot(element, palette, () => scene.current)), scene.current);
      placeTip();
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.current?.destroy();
      plot.current = undefined;
    };
  }, [palette]);

  useLayoutEffect(() => {
    scene.current = props;
    if (plot.current) redraw(plot.current, props);
  }, [props]);

  function locate({ clientX, clientY }: MouseEvent): Pointer | undefined {
    if (!plot.current) return undefined;
    const { left, top, width, height } = plot.current.over.getBoundingClientRect();
    const [across, up] = [(clientX - left) / width, 1 - (clientY - top) / height];
    if (Math.min(across, up) < 0 || Math.max(across, up) > 1) return undefined;
    return {
      x: along(across, x.range),
      y: along(up, y.range),
      distanceTo: (point) =>
        Math.hypot((share(point.x, x.range) - across) * width, (share(point.y, y.range) - up) * height),
    };
  }

  const atPointer = (action: ChartProps["onPick"]) => (event: MouseEvent) => {
    const place = action && locate(event);
    if (place) action(place);
  };
  const clicks = useClicks(atPointer(onToggle));

  const tip = (pointer && tipAt?.(pointer)) ?? props.tip;
  return (
    <figure className="chart">
      <figcaption>
        <span className="chart-title">{y.title}</span>
        <Legend keys={legend} />
        {props.aside}
      </figcaption>
      <div
        className={`plot ${size} ${pointer && tip && (onPick ?? onToggle) ? "pickable" : ""}`}
        aria-busy={Boolean(onToggle) && clicks.isWaiting}
        onMouseMove={(event) => {
          clicks.onMove(event);
          if (tipAt) setPointer(locate(event));
        }}
        onMouseLeave={() => {
          clicks.onLeave();
          setPointer(undefined);
        }}
        onMouseDownCapture={clicks.onPress}
        onMouseUp={(event) => {
          atPointer(onPick)(event);
          clicks.onRelease(event);
        }}
      >
        <div ref={holder} role="img" aria-label={summary} />
        {tip && plot.current && <TipBox tip={tip} plot={plot.current} scene={props} />}
      </div>
      {x.title && <div className="axis-title">{x.title}</div>}
    </figure>
  );
}

/** A ring on the point, and its text in the corner that is furthest from it. */
function TipBox({ tip, plot, scene }: { tip: Tip; plot: uPlot; scene: Scene }): ReactNode {
  const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = plot.over;
  const clamp = (part: number): number => Math.min(Math.max(part, 0), 1);
  const [across, up] = [clamp(share(tip.x, scene.x.range)), clamp(share(tip.y, scene.y.range))];
  const corner = across > 0.5 ? { left: offsetLeft + 4 } : { right: 16 };
  return (
    <>
      <i
        className="tip-ring"
        style={{ left: offsetLeft + across * offsetWidth, top: offsetTop + (1 - up) * offsetHeight }}
      />
      <div className="tip" role="status" style={{ ...corner, ...(up > 0.55 ? { bottom: 24 } : { top: 10 }) }}>
        {tip.content}
      </div>
    </>
  );
}
