import { type ReactNode, useEffect, useRef } from "react";
import { type Interval, type Layer, drawLayers } from "./layers";

export interface Sketch {
  readonly x: Interval;
  readonly y: Interval;
  readonly layers: readonly Layer[];
}

/** A chart without axes. It is worked out and drawn only once it is in sight. */
export function Thumbnail({ sketch }: { sketch: () => Sketch }): ReactNode {
  const holder = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const canvas = holder.current!;
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      const ratio = devicePixelRatio;
      const [width, height] = [canvas.clientWidth * ratio, canvas.clientHeight * ratio];
      Object.assign(canvas, { width, height });
      const { x, y, layers } = sketch();
      drawLayers(canvas.getContext("2d")!, { left: 0, top: 0, width, height, ratio, x, y }, layers);
    });
    observer.observe(canvas);
    return () => observer.disconnect();
  }, [sketch]);
  return <canvas ref={holder} className="thumbnail" aria-hidden />;
}
