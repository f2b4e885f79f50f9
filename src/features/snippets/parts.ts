import { dedent } from '../../markup/syntax.js';

const MKDOCS_MARK = /--8<--\s+\[\s*(start|end)\s*:\s*([\w-]+)\s*\]/;
const EDITOR_MARK = /^\W*(?:pragma\s+)?(?:#|\/\/) ?(end)?region\b\s*([\w-]*)/i;

function markOf(line: string): { isEnd: boolean; name: string } | undefined {
  const [, edge, name] = MKDOCS_MARK.exec(line) ?? EDITOR_MARK.exec(line) ?? [];
  return name === undefined ? undefined : { isEnd: edge?.toLowerCase() === 'end', name };
}

/** The lines between the marks of that name, as MkDocs or an editor's regions set them. */
export function section(text: string, wanted: string): string | undefined {
  const lines = text.split('\n');
  const marks = lines.map(markOf);
  const start = marks.findIndex((mark) => mark?.name === wanted && !mark.isEnd);
  if (start === -1) return undefined;
  let depth = 0;
  const closes = ({ isEnd, name }: { isEnd: boolean; name: string }) =>
    (depth += isEnd ? -1 : 1) < 0 ? name === '' || name === wanted : isEnd && name === wanted;
  const end = marks.findIndex((mark, at) => at > start && mark && closes(mark));
  return dedent(lines.filter((_, at) => at > start && (end === -1 || at < end) && !marks[at]).join('\n'));
}

export const withoutMarks = (text: string): string =>
  text.includes('--8<--')
    ? text
        .split('\n')
        .filter((line) => !MKDOCS_MARK.test(line))
        .join('\n')
    : text;

/** Lines count from 1, and the last is included. */
export const lineRange = (text: string, first: string | undefined, last: string | undefined): string =>
  text
    .split('\n')
    .slice(Math.max(0, Number(first || 1) - 1), last ? Number(last) : undefined)
    .join('\n');

/** All that lies between `start` and `end`, each time that they occur. A mark that is missing stands for the text's edge. */
export function between(text: string, start: string | undefined, end: string | undefined): string {
  const parts = start && text.includes(start) ? text.split(start).slice(1) : [text];
  return parts.map((part) => (end ? part.split(end)[0] : part)).join('');
}
