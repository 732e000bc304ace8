import type { ReactNode } from "react";

export interface HeatCell {
  readonly text: string;
  /** From −1 to 1: the sign picks the colour and the size its strength. */
  readonly heat: number;
  readonly title?: string;
}

interface HeatTableProps {
  readonly caption: string;
  readonly corner: string;
  readonly columns: readonly string[];
  readonly rows: readonly { readonly label: string; readonly cells: readonly (HeatCell | undefined)[] }[];
  /** Six-digit hex colours, for negative and positive heat. */
  readonly colors: readonly [string, string];
}

/** Pale enough that the figures stay readable on it. */
const STRONGEST = 0.45;

/** A heat map that shows its figures, and so reads without its colours too. */
export function HeatTable({ caption, corner, columns, rows, colors }: HeatTableProps): ReactNode {
  const shade = (heat: number): string =>
    colors[heat < 0 ? 0 : 1] +
    Math.round(255 * STRONGEST * Math.min(Math.abs(heat), 1))
      .toString(16)
      .padStart(2, "0");
  return (
    <div className="scroller" tabIndex={0} role="group" aria-label={caption}>
      <table className="heat">
        <thead>
          <tr>
            {[corner, ...columns].map((label) => (
              <th key={label} scope="col">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ label, cells }) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              {cells.map((cell, at) => (
                <td key={at} title={cell?.title} style={cell && { background: shade(cell.heat) }}>
                  {cell?.text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
