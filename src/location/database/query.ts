import { decode, encodeComponent } from '../uri/percent.js';

export type QueryParam = readonly [name: string, value: string];

export const HIDDEN = '***';
const SECRET_NAME = /pass|pwd|secret|token|credential|(?:api|access|private|account)[_-]?key|^key$/i;

const decodeField = (text: string): string => decode(text.replaceAll('+', ' '));

function splitPair(pair: string): QueryParam {
  const equals = pair.indexOf('=');
  return equals < 0 ? [pair, ''] : [pair.slice(0, equals), pair.slice(equals + 1)];
}

/** Reads a query as a form, in which `;` separates as `&` does. */
export function parseQuery(query: string): readonly QueryParam[] {
  const pairs = query.split(/[&;]/).filter(Boolean).map(splitPair);
  return Object.freeze(pairs.map(([name, value]) => Object.freeze([decodeField(name), decodeField(value)] as const)));
}

export function formatQuery(params: readonly QueryParam[]): string | undefined {
  return params.map((param) => param.map(encodeComponent).join('=')).join('&') || undefined;
}

/** Hides each secret up to the next `&`, since a `;` after it may be part of it. */
export function redactQuery(query: string): string {
  const redactGroup = (group: string) => {
    const pairs = group.split(';');
    const names = pairs.map((pair) => splitPair(pair)[0]);
    const secret = names.findIndex((name) => SECRET_NAME.test(decodeField(name)));
    return secret < 0 ? group : [...pairs.slice(0, secret), `${names[secret]}=${HIDDEN}`].join(';');
  };
  return query.split('&').map(redactGroup).join('&');
}
