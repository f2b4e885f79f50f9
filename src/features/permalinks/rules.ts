import { matcher } from '../../sources/globs.js';

/** What a key of `permalinks` makes of a source path. */
export interface Match {
  key: string;
  patterns: readonly string[];
  /** How many folders the key spells out before its first wildcard. */
  depth: number;
  /** The folders that its `:name` parts stand for. */
  captured: Map<string, string>;
}

const CAPTURE = /^:[a-z]+$/;

/** Finds the last key that matches a path. */
export function ruleFinder(table: Record<string, string | readonly string[]>): (path: string) => Match | undefined {
  const rules = Object.entries(table).map(([key, patterns]) => {
    const parts = key.replace(/^\.?\//, '').split('/');
    const wild = parts.findIndex((part) => /(?<!\\)[*?[{(]/.test(part));
    const matches = matcher([parts.map((part) => (CAPTURE.test(part) ? '*' : part)).join('/')]);
    return {
      key,
      parts,
      matches,
      fixed: wild === -1 ? parts.filter(Boolean).length : wild,
      patterns: [patterns].flat(),
    };
  });
  return (path) => {
    const rule = rules.findLast(({ matches }) => matches(path));
    if (!rule) return undefined;
    const names = path.split('/');
    const captured = rule.parts.flatMap((part, at) =>
      CAPTURE.test(part) ? [[part.slice(1), names[at]!] as const] : [],
    );
    return {
      key: rule.key,
      patterns: rule.patterns,
      depth: Math.min(rule.fixed, names.length - 1),
      captured: new Map(captured),
    };
  };
}
