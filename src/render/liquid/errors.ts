import { LiquidError } from 'liquidjs';
import { type Diagnostic, error, PubmapError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/nearest.js';
import { positionAt } from '../../diagnostics/position.js';
import { messageOf } from '../../diagnostics/thrown.js';

/** Where a piece of Liquid is from. Liquid carries it along as the name of a file. */
export interface Origin {
  label: string;
  firstLine: number;
  /** Its name on the template path, if it is there. */
  name?: string;
}

export const fileOf = (origin: Origin): string => JSON.stringify(origin);
export const originOf = (file: string | undefined): Origin | undefined => (file ? JSON.parse(file) : undefined);

export interface Vocabulary {
  filters: object;
  tags: object;
}

/** Turns whatever Liquid threw into messages at the place in the author's file. */
export function templateError(thrown: unknown, vocabulary: Vocabulary): PubmapError {
  if (thrown instanceof PubmapError) return thrown;
  const cause = LiquidError.is(thrown) ? (thrown.originalError ?? thrown) : thrown;
  const found = cause instanceof PubmapError ? cause.diagnostics : [explain(cause, vocabulary)];
  const token = LiquidError.is(thrown) ? thrown.token : undefined;
  const origin = originOf(token?.file);
  if (!token || !origin) return new PubmapError(...found);
  const { line, column, length } = positionAt(token.input, token.begin, token.end - token.begin);
  const place = { file: origin.label, line: line + origin.firstLine - 1, column, length };
  return new PubmapError(...found.map((diagnostic) => (diagnostic.file ? diagnostic : { ...diagnostic, ...place })));
}

/** Filters of other generators. */
const COUNTERPARTS: Record<string, string> = { relative_url: 'url', safe: 'raw', dump: 'json', slug: 'slugify' };

function explain(cause: unknown, { filters, tags }: Vocabulary): Diagnostic {
  const message = messageOf(cause).replace(/, (file|line):.*$/s, '');
  const fault = (text: string, hint: string, code = 'template') => error(code, text, { hint });
  if (/Invalid (string|array) length/.test(message)) {
    return fault('the templates made too much text', 'Look for a huge range, or text that doubles in a loop.', 'limit');
  }
  if (message.includes('call stack')) return fault('the tags are nested too deep', 'Simplify this part.', 'limit');
  const [, filter] = /^undefined filter: (.*)/.exec(message) ?? [];
  if (filter) {
    return fault(
      `unknown filter "${filter}"`,
      (Object.hasOwn(COUNTERPARTS, filter)
        ? `Use "${COUNTERPARTS[filter]}".`
        : didYouMean(filter, Object.keys(filters))) ?? 'A plugin can add filters.',
    );
  }
  const verbatim = 'To print Liquid as it is, put it between {% raw %} and {% endraw %}.';
  const [, tag] = /^tag "(.*)" not found/.exec(message) ?? [];
  if (tag?.startsWith('end')) return fault(`"${tag}" closes nothing`, 'Check the tags above, and its spelling.');
  if (tag) return fault(`unknown tag "${tag}"`, didYouMean(tag, Object.keys(tags)) ?? verbatim);
  return fault(message, message.includes('not closed') ? `Close it. ${verbatim}` : 'Check the Liquid here.');
}
