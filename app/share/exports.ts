import { analyze, type Analysis } from '../../engine/analysis/analysis.ts';
import { defaultMetric, METRIC_NAMES, metricOf } from '../../engine/analysis/metrics.ts';
import { toCsv } from '../../engine/export/csv.ts';
import { toMarkdown } from '../../engine/export/markdown.ts';
import { ABOUT_THE_SERVER } from '../../engine/findings/findings.ts';
import type { DocumentPlan } from '../../engine/share/contents.ts';
import { writeDocumentFile, type PlanDocument } from '../../engine/share/document.ts';
import { withoutDatabase, type FittedLink } from '../../engine/share/fitted-link.ts';
import { CHAT_LINK_CHARACTERS } from '../../engine/share/link.ts';
import { download, downloadText } from '../ui/download.ts';
import { filledPage, TEMPLATE_FILE } from '../../engine/export/page.ts';
import { drawGraph, type Drawing } from './graph-svg.ts';

/** Every export is made from the document alone, so that an anonymized one has nothing else to give away. */
export interface Shared extends FittedLink {
  readonly document: PlanDocument;
  readonly plan: DocumentPlan | undefined;
}

export interface Export {
  readonly label: string;
  readonly use: string;
  save(shared: Shared): void | Promise<void>;
}

function analysisOf({ plan }: Shared): Analysis {
  if (!plan) throw new Error('There is no plan to export.');
  return analyze(plan.plan);
}

function drawing(shared: Shared): Drawing {
  const analysis = analysisOf(shared);
  const name = METRIC_NAMES.find((known) => known === shared.document.metric) ?? defaultMetric(analysis);
  const context = document.createElement('canvas').getContext('2d')!;
  const measure = (text: string, font: string): number =>
    Object.assign(context, { font }).measureText(text).width;
  return drawGraph(analysis, name && metricOf(analysis, name), measure);
}

/** What the canvas of every browser can hold. */
const MAX_SIDE_PX = 16_000;
const MAX_PIXELS = 16_000_000;
const SMALLEST_READABLE_SCALE = 0.6;

async function toPng({ svg, width, height }: Drawing): Promise<Blob> {
  const scale = Math.min(2, MAX_SIDE_PX / Math.max(width, height), Math.sqrt(MAX_PIXELS / (width * height)));
  if (scale < SMALLEST_READABLE_SCALE)
    throw new Error('This graph is too large for a readable PNG. Export it as SVG.');
  const image = Object.assign(new Image(), {
    src: URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })),
  });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

async function savePage({ document }: Shared): Promise<void> {
  const response = await fetch(TEMPLATE_FILE).catch(() => undefined);
  if (!response?.ok) throw new Error('The page for this export could not be loaded. Check your connection.');
  downloadText('plan.html', filledPage(await response.text(), withoutDatabase(document)), 'text/html');
}

export const DOCUMENT_EXPORT: Export = {
  label: 'Planscope file',
  use: 'All that the link holds',
  save: ({ document }) =>
    downloadText('plan.planscope.json', writeDocumentFile(document), 'application/json'),
};

export const EXPORTS: readonly Export[] = [
  DOCUMENT_EXPORT,
  { label: 'HTML', use: 'Interactive, opens offline', save: savePage },
  {
    label: 'Markdown',
    use: 'For a ticket',
    save(shared) {
      const link = shared.link.length <= CHAT_LINK_CHARACTERS ? shared.link : undefined;
      const excluded = shared.document.run ? ABOUT_THE_SERVER : [];
      downloadText(
        'plan.md',
        toMarkdown(analysisOf(shared), shared.plan?.query, link, excluded),
        'text/markdown',
      );
    },
  },
  {
    label: 'SVG',
    use: 'The graph, at any size',
    save: (shared) => downloadText('plan.svg', drawing(shared).svg, 'image/svg+xml'),
  },
  {
    label: 'PNG',
    use: 'The graph, for a chat',
    save: async (shared) => download('plan.png', await toPng(drawing(shared))),
  },
  {
    label: 'CSV',
    use: 'The table, unrounded',
    save: (shared) => downloadText('plan.csv', toCsv(analysisOf(shared)), 'text/csv'),
  },
];
