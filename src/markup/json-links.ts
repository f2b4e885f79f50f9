import { lazy } from '../runtime/libraries.js';
import { type Edit, type LinkMapper, type LinkUse, withEdits } from './css-links.js';
import { mapSpecifier } from './script-links.js';

const jsonc = lazy<typeof import('jsonc-parser')>(() => require('jsonc-parser'));

/** A string in JSON. For a key, `path` ends in the key itself. */
interface JsonString {
  value: string;
  path: (string | number)[];
  isKey: boolean;
}

/** Maps each string, leaving every other character as it is. */
function mapStrings(json: string, map: (found: JsonString) => string): string {
  const edits: Edit[] = [];
  const visit = (start: number, length: number, found: JsonString) => {
    const mapped = map(found);
    // The JSON may stand in a script element, which "</" could end.
    const text = mapped === found.value ? undefined : JSON.stringify(mapped).replaceAll('<', '\\u003c');
    if (text) edits.push({ start, end: start + length, text });
  };
  try {
    jsonc().visit(json, {
      onObjectProperty: (value, start, length, _line, _column, path) =>
        visit(start, length, { value, path: [...path(), value], isKey: true }),
      onLiteralValue(value: unknown, start, length, _line, _column, path) {
        if (typeof value === 'string') visit(start, length, { value, path: path(), isKey: false });
      },
    });
  } catch (thrown) {
    // JSON that is nested too deeply for the parser is none of these formats.
    if (!(thrown instanceof RangeError)) throw thrown;
  }
  return withEdits(json, edits);
}

const MANIFEST_LINK =
  /^(start_url|(shortcuts\.\d+\.|file_handlers\.\d+\.)?(icons|icons_localized\.[\w-]+|screenshots)\.\d+\.src|shortcuts\.\d+\.url|(share_target|file_handlers\.\d+)\.action|protocol_handlers\.\d+\.url|serviceworker\.src|note_taking\.new_note_url)$/;

/** A manifest's `id` is left alone: with another, browsers would take it for another app. */
export const mapManifestLinks = (json: string, map: LinkMapper): string =>
  mapStrings(json, ({ value, path, isKey }) => {
    const name = isKey || path.length > 6 ? '' : path.join('.');
    if (name === 'scope') return map(value, { role: 'scope' });
    return MANIFEST_LINK.test(name) ? map(value) : value;
  });

export function mapImportMapLinks(json: string, map: LinkMapper): string {
  const digests: Record<string, unknown> = (json.includes('"integrity"') && parsed(json)?.integrity) || {};
  return mapStrings(json, ({ value, path, isKey }) => {
    const [section] = path;
    const isEntry = (section === 'imports' && path.length === 2) || (section === 'scopes' && path.length === 3);
    const isFolder = value.endsWith('/');
    let use: LinkUse | undefined;
    if (isEntry && !isKey) use = isFolder ? { role: 'prefix' } : undefined;
    else if (isKey && section === 'integrity' && path.length === 2) use = { integrity: String(digests[value]) };
    // A key need not name a file. If it does, it must follow that file, as the imports that it matches do.
    else if (isKey && (isEntry || (section === 'scopes' && path.length === 2))) {
      use = { role: isFolder ? 'scope' : 'optional' };
    } else return value;
    return mapSpecifier(value, map, use);
  });
}

export const mapSpeculationLinks = (json: string, map: LinkMapper): string =>
  mapStrings(json, ({ value, path }) => (path.length === 4 && path[2] === 'urls' ? map(value) : value));

/** The sources of a source map are often not published. Browsers ask for none if the map holds their text. */
export function mapSourceMapLinks(json: string, map: LinkMapper): string {
  if (/"sourcesContent"\s*:\s*\[\s*"|"sourceRoot"\s*:\s*"[^"]/.test(json)) return json;
  return mapStrings(json, ({ value, path }) =>
    path.length === 2 && path[0] === 'sources' ? map(value, { role: 'optional' }) : value,
  );
}

function parsed(json: string): { integrity?: Record<string, unknown> } | undefined {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
