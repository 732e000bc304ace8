import { Badge, Button, FluentProvider } from "@fluentui/react-components";
import { QuestionCircleRegular } from "@fluentui/react-icons/svg/question-circle";
import { type ReactNode, useEffect } from "react";
import { SAMPLE_NAME } from "../io/sample";
import { formatTime } from "../domain/time/wall-time";
import { PALETTES, PaletteContext } from "./charts/palette";
import { Banners } from "./parts/banners";
import { Boundary } from "./parts/boundary";
import { DropTarget } from "./parts/drop-target";
import { NoModel } from "./parts/no-model";
import { ProgressLine } from "./parts/progress-line";
import { Tabs, Ways } from "./parts/tabs";
import { chainInHand, isPreview, showsChain } from "./state/derived";
import { modelView } from "./state/model";
import type { Tab } from "./state/state";
import { update, usePane } from "./state/store";
import { FLUENT_THEMES, useHostTheme } from "./theme";
import { BookView } from "./views/book/book-view";
import { ChainView } from "./views/chain/chain-view";
import { FitOptions } from "./views/fit/fit-options";
import { FitView } from "./views/fit/fit-view";
import { HelpView } from "./views/help/help-view";
import { MarkView } from "./views/mark/mark-view";
import { MarksInForce } from "./views/mark/marks-in-force";
import { ShapeView } from "./views/shape/shape-view";
import { SheetView } from "./views/sheet/sheet-view";
import { SurfaceView } from "./views/surface/surface-view";
import { WhatIfView } from "./views/what-if/what-if-view";

const MODEL_VIEWS = {
  fit: FitView,
  mark: MarkView,
  shape: ShapeView,
  surface: SurfaceView,
  "what-if": WhatIfView,
  book: BookView,
  sheet: SheetView,
};

function Title(): ReactNode {
  const market = usePane((state) => modelView(state)?.table ?? state.open?.reading?.chain);
  const sourceName = usePane((state) => (state.selected ? undefined : chainInHand(state)?.source.name));
  const synthetic = market?.underlying === SAMPLE_NAME;
  return (
    <header className="title">
      <img src="assets/icon.svg" alt="" width={18} height={18} />
      <h1>{synthetic ? "Sample" : (market?.underlying ?? sourceName ?? "SEQS")}</h1>
      {synthetic && (
        <Badge appearance="tint" color="important" shape="rounded" size="small">
          Synthetic
        </Badge>
      )}
      <span className="hint">
        {market?.asOf === undefined ? !market && !sourceName && "Volatility surfaces" : formatTime(market.asOf)}
      </span>
      <Button
        size="small"
        appearance="subtle"
        icon={<QuestionCircleRegular />}
        aria-label="Help"
        title="Help"
        onClick={() => update({ tab: "help" })}
      />
    </header>
  );
}

function Body({ tab }: { tab: Tab }): ReactNode {
  const view = usePane(modelView);
  const whole = usePane((state) => !isPreview(state));
  const fittable = usePane(showsChain);
  if (tab === "chain") return <ChainView />;
  if (tab === "help") return <HelpView />;
  const View = MODEL_VIEWS[tab];
  const isRisk = tab === "book" || tab === "what-if";
  return (
    <>
      {tab === "fit" && fittable && <FitOptions />}
      {isRisk && <Ways />}
      {isRisk && view && <MarksInForce view={view} />}
      {view && (whole || tab === "fit") ? <View view={view} /> : <NoModel tab={tab} />}
    </>
  );
}

export function App(): ReactNode {
  const tab = usePane((state) => state.tab);
  const chosenTheme = usePane((state) => state.settings.theme);
  const hostTheme = useHostTheme();
  const theme = chosenTheme === "auto" ? hostTheme : chosenTheme;
  const palette = PALETTES[theme];

  useEffect(() => {
    Object.assign(document.documentElement.style, {
      colorScheme: theme === "light" ? "light" : "dark",
      background: palette.background,
    });
  }, [theme, palette]);

  return (
    <FluentProvider theme={FLUENT_THEMES[theme]}>
      <PaletteContext value={palette}>
        <DropTarget className={`pane ${theme}`}>
          <Title />
          <Tabs />
          <Banners />
          <main key={tab} tabIndex={0}>
            <Boundary>
              <Body tab={tab} />
            </Boundary>
          </main>
          <ProgressLine />
        </DropTarget>
      </PaletteContext>
    </FluentProvider>
  );
}
