import { ValueStore } from '../api/store';

const STORAGE_NAME = 'adit.theme';

type Theme = 'light' | 'dark';

const stored = localStorage.getItem(STORAGE_NAME);
const systemTheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';

/** The system's theme, until the user chooses one. */
export const theme = new ValueStore<Theme>(stored === 'light' || stored === 'dark' ? stored : systemTheme);
document.documentElement.dataset.theme = theme.get();

export function switchTheme(): void {
  theme.set(theme.get() === 'dark' ? 'light' : 'dark');
  document.documentElement.dataset.theme = theme.get();
  localStorage.setItem(STORAGE_NAME, theme.get());
}
