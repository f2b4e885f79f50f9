import { onOff } from '../../config/schema.js';
import { warning } from '../../diagnostics/diagnostic.js';
import type { Expansion } from '../../markup/expansion.js';
import { textOfHtml } from '../../markup/html-scan.js';
import type { BodyHost } from '../../render/body-host.js';
import { QUESTIONS } from '../../render/questions.js';
import { sha256 } from '../../text/digest.js';
import type { Feature } from '../feature.js';
import { draw } from './draw.js';

const BLOCK = /<pre><code class="language-mermaid">([^<]*)<\/code><\/pre>/g;

function drawBlocks(html: string, expansion: Expansion<BodyHost>): string {
  if (!html.includes('"language-mermaid"')) return html;
  const { job } = expansion.host;
  const version = job.reader.ask(QUESTIONS.library, 'mermaid');
  const seen = new Map<string, number>();
  return html.replace(BLOCK, (block, escaped: string) => {
    const source = textOfHtml(escaped);
    seen.set(source, (seen.get(source) ?? 0) + 1);
    const id = `diagram-${sha256(`${version} ${seen.get(source)} ${source}`).slice(0, 10)}`;
    const drawn = job.awaited(id, () => draw(id, source, job.settings.dir));
    if (!drawn) return block;
    if ('svg' in drawn) {
      return `<figure class="diagram">${drawn.svg}<details><summary>Diagram as text</summary>${block}</details></figure>`;
    }
    const blankLines = source.slice(0, source.search(/\S|$/)).split('\n').length - 1;
    expansion.report(
      source,
      warning('diagram', drawn.message, { line: (drawn.line ?? 1) - blankLines, hint: drawn.hint }),
    );
    return block;
  });
}

/** Mermaid's diagrams, as SVG in the page. */
export const diagrams: Feature = {
  config: { markdown: { diagrams: onOff } },
  markdown: {
    key: 'diagrams',
    html: drawBlocks,
    hint: {
      name: 'diagrams',
      signs: ['`mermaid', '` mermaid', '~mermaid', '~ mermaid'],
      pattern: /^ {0,3}(?:```+|~~~+) ?mermaid$/m,
    },
  },
};
