import {
  ArrowDownWideNarrow,
  Box,
  Combine,
  GitMerge,
  Layers,
  ListTree,
  PencilLine,
  Sigma,
  Table2,
  type LucideIcon,
} from 'lucide-react';
import { nodeType, type NodeFamily } from '../../engine/plan/node-types.ts';

const ICONS: Readonly<Record<NodeFamily, LucideIcon>> = {
  scan: Table2,
  index: ListTree,
  join: GitMerge,
  sort: ArrowDownWideNarrow,
  aggregate: Sigma,
  combine: Combine,
  parallel: Layers,
  write: PencilLine,
  other: Box,
};

export function NodeIcon({ type }: { readonly type: string }) {
  const Icon = ICONS[nodeType(type).family];
  return <Icon className="muted" />;
}
