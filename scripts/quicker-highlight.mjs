// highlight.js spends most of its time in four places that no option reaches. Each edit gives the same result by itself,
// so one that a later version has no place for is left out. test/markup/quicker-highlight.test.ts holds both to that.

/** Each is a pattern in lib/core.js, and what takes its place. */
export const EDITS = [
  // A match has a group for every rule of its mode, often a hundred. Splicing it and assigning to it are slow.
  [
    /const i = match\.findIndex\([^]{0,400}?return Object\.assign\(match, matchData\);/,
    `let first = 1;
    while (first < match.length && match[first] === undefined) first++;
    const { rule, type, position } = this.matchIndexes[first];
    const own = match.slice(first);
    own.index = match.index;
    own.input = s;
    own.rule = rule;
    own.type = type;
    own.position = position;
    return own;`,
  ],
  // V8 leaves its compiled code to read a property descriptor.
  [
    /top = Object\.create\(mode, \{ parent: \{ value: top \} \}\);/,
    'const outer = top; top = Object.create(mode); top.parent = outer;',
  ],
  // Two classes are defined anew for each block, before the grammar is found to be compiled.
  [/(?<=const md = )(?=compileLanguage\(language\);)/, 'language.isCompiled ? language : '],
  // Escaping makes five passes over each word.
  [
    /(?<=function escapeHTML\(value\) \{)[^}]*/,
    `let escaped = '', done = 0;
    for (let at = 0; at < value.length; at++) {
      const unit = value.charCodeAt(at);
      const name = unit === 38 ? 'amp' : unit === 60 ? 'lt' : unit === 62 ? 'gt' : unit === 34 ? 'quot' : unit === 39 && '#x27';
      if (!name) continue;
      escaped += value.slice(done, at) + '&' + name + ';';
      done = at + 1;
    }
    return escaped + value.slice(done);`,
  ],
];

export const quickened = (core) => EDITS.reduce((code, [pattern, text]) => code.replace(pattern, () => text), core);
