import type { ChartPlan, Format, Style } from "./plan";
import { rangeOn } from "./run";

interface Look {
  readonly bold?: boolean;
  readonly size?: number;
  readonly color?: string;
  readonly fill?: string;
}

/** Blue on pale yellow is how a desk marks the cells that may be changed. */
const LOOKS: Readonly<Record<Style, Look>> = {
  title: { bold: true, size: 14, color: "#107C41" },
  note: { color: "#616161" },
  header: { bold: true, color: "#FFFFFF", fill: "#107C41" },
  label: { bold: true },
  input: { color: "#0000FF", fill: "#FFF9E5" },
};

const SHADINGS: Readonly<Record<"level" | "sign", Excel.ConditionalColorScaleCriteria>> = {
  level: {
    minimum: { type: "LowestValue", color: "#FFFFFF" },
    maximum: { type: "HighestValue", color: "#7FC29B" },
  },
  sign: {
    minimum: { type: "LowestValue", color: "#F1948A" },
    midpoint: { type: "Number", formula: "0", color: "#FFFFFF" },
    maximum: { type: "HighestValue", color: "#7FC29B" },
  },
};

export function applyFormat(range: Excel.Range, { style, numberFormat, align, wrapped, shading }: Format): void {
  const { bold, size, color, fill }: Look = style ? LOOKS[style] : {};
  if (bold) range.format.font.bold = true;
  if (size) range.format.font.size = size;
  if (color) range.format.font.color = color;
  if (fill) range.format.fill.color = fill;
  if (align) range.format.horizontalAlignment = align;
  if (wrapped) range.format.wrapText = true;
  // Excel gives a lone format to every cell of the range.
  if (numberFormat) range.numberFormat = [[numberFormat]];
  if (shading) range.conditionalFormats.add("ColorScale").colorScale.criteria = SHADINGS[shading];
}

export function addChart(sheet: Excel.Worksheet, plan: ChartPlan): void {
  const { horizontal, vertical } = plan;
  // Made from one column, the chart has one series, whatever Excel would guess from a block.
  const chart = sheet.charts.add("XYScatter", rangeOn(sheet, plan.series[0].values), "Columns");
  plan.series.forEach(({ name, values, color, drawn }, index) => {
    const series = index === 0 ? chart.series.getItemAt(0) : chart.series.add(name);
    series.name = name;
    series.setValues(rangeOn(sheet, values));
    series.setXAxisValues(rangeOn(sheet, horizontal.values));
    if (drawn === "line") {
      series.chartType = "XYScatterLinesNoMarkers";
      series.format.line.color = color;
    } else {
      series.markerStyle = "Dash";
      series.markerSize = 4;
      series.markerBackgroundColor = color;
      series.markerForegroundColor = color;
    }
  });
  chart.title.text = plan.title;
  chart.legend.position = "Bottom";
  const { categoryAxis, valueAxis } = chart.axes;
  categoryAxis.title.text = horizontal.title;
  categoryAxis.minimum = horizontal.minimum;
  categoryAxis.maximum = horizontal.maximum;
  valueAxis.title.text = vertical.title;
  valueAxis.numberFormat = vertical.numberFormat;
  const frame = rangeOn(sheet, plan.area);
  chart.setPosition(frame.getCell(0, 0), frame.getLastCell());
}
