import { warning } from '../diagnostics/diagnostic.js';
import { type Draft, PLACE_KEYS } from './draft.js';
import { hasScheme } from './place.js';
import type { RoutingDiagnostic } from './site.js';

/** Places that mean something else to another generator, and here would make a URL that nobody wants. */
const HABITS: [pattern: RegExp, problem: string, hint: string][] = [
  [/^false$/, 'publishes the page at "false"', 'To leave a page out, write "draft: true".'],
  [/(^|\/):[a-z]/, 'holds a placeholder, which is not filled in', 'Write the path out, or use "slug".'],
  [/\{[{%]/, 'holds Liquid, which is filled in only with "each"', 'Write the path out, or use "slug".'],
  [
    /\.(json|xml|txt)$/,
    'makes an HTML page, whatever its ending',
    'For another type, name the source like "feed.xml.liquid".',
  ],
];

export function foreignPlaceWarning({ matter, namesFile, row }: Draft): RoutingDiagnostic | undefined {
  const key = PLACE_KEYS.find((name) => typeof matter[name] === 'string');
  if (key !== 'permalink' || namesFile || row || hasScheme(matter[key]!)) return undefined;
  const [, problem, hint] = HABITS.find(([pattern]) => pattern.test(matter[key]!)) ?? [];
  return problem ? { ...warning('odd-place', `this "${key}" ${problem}`, { hint }), keys: [key] } : undefined;
}
