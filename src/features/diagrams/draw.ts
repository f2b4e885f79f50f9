import { messageOf } from '../../diagnostics/thrown.js';
import { textOfHtml } from '../../markup/html-scan.js';
import { loadOptionalPeer } from '../../runtime/libraries.js';
import { escapeHtml } from '../../text/escape.js';

/** The part of the package that is used. Its own types need those of a browser. */
interface Mermaid {
  render(id: string, text: string, options: object): Promise<{ svg: string; width: number; diagramType: string }>;
}

export type Drawn = { svg: string } | { message: string; hint: string; line?: number | undefined };

const MOST_KEPT = 500;
/** A wide diagram shrinks to this share of its size, and then scrolls. */
const LEAST_SCALE = 0.6;

/** By id, which covers the text and the library's version. A listing, a feed and a watcher's builds draw nothing twice. */
const drawings = new Map<string, Promise<Drawn>>();

export function draw(id: string, source: string, dir: string): Promise<Drawn> {
  if (drawings.size > MOST_KEPT) drawings.clear();
  if (!drawings.has(id)) drawings.set(id, drawAnew(id, source, dir));
  return drawings.get(id)!;
}

async function drawAnew(id: string, source: string, dir: string): Promise<Drawn> {
  const hint = 'Run "npm install --save-exact mermaid@13.0.0" in the project folder.';
  try {
    const mermaid = loadOptionalPeer<{ default: Mermaid }>('mermaid', dir)?.default;
    if (!mermaid || !('renderSync' in mermaid)) {
      return { message: 'diagrams need version 13 of the package "mermaid"', hint };
    }
    // With a time of its own, a Gantt chart would change with each build.
    const { svg, width, diagramType } = await mermaid.render(id, source, { now: 0, config: { theme: 'auto' } });
    const words = (svg.match(/<text[^]*?<\/text>/g) ?? []).map((text) =>
      textOfHtml(text.replaceAll('<tspan x', ' $&')).trim(),
    );
    const name =
      `${diagramType.replace(/(Diagram)?(-v\d|-beta)?$/, '')} diagram: ${[...new Set(words)].filter(Boolean).join(', ')}`.slice(
        0,
        500,
      );
    const label = /^<svg[^>]* aria-labelledby=/.test(svg) ? '' : ` aria-label="${escapeHtml(name)}"`;
    // It follows the reader's light or dark setting, which the page around it may not, so it has its own ground.
    const style = `min-width:${Math.round(width * LEAST_SCALE)}px;color-scheme:light dark;background:Canvas;border-radius:.5rem;`;
    const own = svg.replace(/ data-ast="[^"]*"/g, '').replace(' style="', () => `${label} style="${style}`);
    // A link must not be inside an image, whose parts a screen reader cannot reach.
    return {
      svg: `<div style="overflow-x:auto">${own.includes('<a ') ? own.replace(' role="img"', ' role="group"') : own}</div>`,
    };
  } catch (thrown) {
    const { shortMessage, line } = thrown as { shortMessage?: string; line?: number };
    const cause = (shortMessage ?? messageOf(thrown)).split('\n')[0];
    return { message: `the diagram cannot be drawn: ${cause}`, hint: "Check it against Mermaid's syntax.", line };
  }
}
