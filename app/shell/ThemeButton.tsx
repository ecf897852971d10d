import { Moon, Sun } from 'lucide-react';
import { toggleTheme, useTheme } from '../state/theme.ts';
import { IconButton } from '../ui/IconButton.tsx';

export function ThemeButton() {
  const isDark = useTheme() === 'dark';
  return (
    <IconButton
      icon={isDark ? Sun : Moon}
      label={isDark ? 'Light theme' : 'Dark theme'}
      onClick={toggleTheme}
    />
  );
}
