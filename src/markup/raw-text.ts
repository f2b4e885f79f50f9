const RAW_TEXT = [
  '<!--[^]*?(?:-->|$)',
  ...['script', 'style', 'textarea'].map((name) => `<${name}[\\s>][^]*?(?:</${name}|$)`),
];

/** Also matches each comment and script, whole and with no groups, so that what only looks like markup is passed over. */
export const outsideRawText = (pattern: RegExp): RegExp => new RegExp([pattern.source, ...RAW_TEXT].join('|'), 'gi');
