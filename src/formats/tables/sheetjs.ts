import type * as SheetJs from '@e965/xlsx';

/** Loaded on first use: it is a megabyte of code, and most commands read no workbook. */
export function sheetJs(): typeof SheetJs {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('@e965/xlsx') as typeof SheetJs;
}
