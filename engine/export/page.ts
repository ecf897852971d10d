import type { PlanDocument } from '../share/document.ts';

/** Not `.html`, which hosts redirect and add scripts to. */
export const TEMPLATE_FILE = 'export-page.txt';
export const DOCUMENT_ELEMENT = '<script type="application/json" id="document">';

/** With no `<` in it, the document cannot end its element. */
export function filledPage(template: string, document: PlanDocument): string {
  const json = JSON.stringify(document).replaceAll('<', '\\u003c');
  return template.replace(DOCUMENT_ELEMENT, () => DOCUMENT_ELEMENT + json);
}
