import {
  type BrandVariants,
  type Theme,
  createDarkTheme,
  createHighContrastTheme,
  createLightTheme,
} from "@fluentui/react-components";
import { useSyncExternalStore } from "react";
import type { ThemeName } from "./charts/palette";

/** Shades of Excel's green. */
const GREENS: BrandVariants = {
  10: "#03160b",
  20: "#052912",
  30: "#07371b",
  40: "#094624",
  50: "#0a5325",
  60: "#0c5f32",
  70: "#0f703b",
  80: "#107c41",
  90: "#218d51",
  100: "#55b17e",
  110: "#60bd82",
  120: "#7dca9c",
  130: "#9fd5b7",
  140: "#b7e1c8",
  150: "#caead8",
  160: "#e7f5ed",
};

export const FLUENT_THEMES: Readonly<Record<ThemeName, Theme>> = {
  light: createLightTheme(GREENS),
  dark: createDarkTheme(GREENS),
  contrast: createHighContrastTheme(),
};

const FORCED_COLORS = matchMedia("(forced-colors: active)");
const MORE_CONTRAST = matchMedia("(prefers-contrast: more)");
const DARK = matchMedia("(prefers-color-scheme: dark)");

/** Some versions of Office give no `isDarkTheme`, or turn it into a colour, so the background decides. */
function officeIsDark(): boolean | undefined {
  const color = typeof Office === "undefined" ? undefined : Office.context?.officeTheme?.bodyBackgroundColor;
  const green = color?.match(/^#?..(..)..$/)?.[1];
  return green === undefined ? undefined : parseInt(green, 16) < 128;
}

function hostTheme(): ThemeName {
  // Forced colours repaint the controls themselves; the charts must only suit the background that they get.
  if (FORCED_COLORS.matches || MORE_CONTRAST.matches) return DARK.matches ? "contrast" : "light";
  return (officeIsDark() ?? DARK.matches) ? "dark" : "light";
}

function subscribe(changed: () => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  for (const query of [FORCED_COLORS, MORE_CONTRAST, DARK]) query.addEventListener("change", changed, { signal });
  // Excel raises no event when its theme changes.
  addEventListener("focus", changed, { signal });
  return () => controller.abort();
}

/** The theme of Office, or else of the system. */
export const useHostTheme = (): ThemeName => useSyncExternalStore(subscribe, hostTheme);
