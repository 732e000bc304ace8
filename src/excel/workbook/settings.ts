import { inWorkbook } from "./run";

const KEY = "SEQS.pane";

/** The pane's settings, as the text that was saved with the workbook. */
export function readWorkbookSettings(): Promise<string | undefined> {
  return inWorkbook(async (context) => {
    const setting = context.workbook.settings.getItemOrNullObject(KEY);
    setting.load("value");
    await context.sync();
    return setting.isNullObject ? undefined : String(setting.value);
  });
}

export function writeWorkbookSettings(text: string): Promise<void> {
  return inWorkbook(async (context) => {
    context.workbook.settings.add(KEY, text);
    await context.sync();
  });
}
