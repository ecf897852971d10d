import type { ComponentProps, ComponentType, ReactNode } from 'react';
import { create } from 'zustand';

type Parts = typeof import('./parts.ts');
type ComponentName = Exclude<keyof Parts, 'readRareFormatAt'>;

/** Filled in one step, once they have loaded. */
export const useParts = create<Partial<Parts>>(() => ({}));

/** A component from `parts.ts`. Unlike React's `lazy`, it is drawn without a delay once that has loaded. */
export function later<Name extends ComponentName>(name: Name, meanwhile: ReactNode = null): Parts[Name] {
  return function Later(props: ComponentProps<Parts[Name]> & object) {
    const Part = useParts((parts) => parts[name]) as ComponentType<object> | undefined;
    return Part ? <Part {...props} /> : meanwhile;
  } as Parts[Name];
}
