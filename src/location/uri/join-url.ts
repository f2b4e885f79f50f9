import { assertString, LocationError } from '../error.js';

/**
 * Joins URL text with exactly one slash between parts; nothing is encoded or resolved.
 * The result ends in a slash if the last part does, or is empty.
 */
export function joinUrl(base: string, ...parts: string[]): string {
  assertString(base, 'a base URL');
  let url = base;
  for (const part of parts) {
    assertString(part, 'a part of a URL');
    if (url.includes('?') || url.includes('#')) {
      throw new LocationError('invalid-base', 'a path cannot follow the query or fragment of a URL');
    }
    url = `${withoutFinalSlashes(url)}/${part.replace(/^\/+/, '')}`;
  }
  return url;
}

function withoutFinalSlashes(url: string): string {
  let end = url.length;
  while (url[end - 1] === '/') end--;
  // The first two slashes of file:/// mark its empty host and are no part of the path.
  const isBareScheme = url.startsWith('://', end - 1) && url.indexOf('/') === end;
  return url.slice(0, isBareScheme ? end + 2 : end);
}
