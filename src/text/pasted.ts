const MARKS: [RegExp, string][] = [
  [/^\s*```/, 'Remove the ``` lines around the data.'],
  [
    /(?:^ *|[:=] *)\u00a0|\u00a0[:=]/,
    'There is a non-breaking space here, which only looks like a space. Type it again.',
  ],
  [/(?:^|[:=,[{])\s*[“”‘’]/, 'Replace the curly quotes with straight ones.'],
];

/** A hint for a line that does not parse because it was pasted from a web page or a word processor. */
export const pastingHint = (line: string): string | undefined =>
  MARKS.find(([mark]) => mark.test(line.slice(0, 1000)))?.[1];

export const lineOf = (text: string, line: number): string => text.split('\n', line)[line - 1] ?? '';
