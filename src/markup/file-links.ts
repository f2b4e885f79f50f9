import { type LinkMapper, mapCssLinks } from './css-links.js';
import { scanXml } from './html-scan.js';
import { mapImportMapLinks, mapManifestLinks, mapSourceMapLinks } from './json-links.js';
import { mapScriptLinks, mapSourceMapComment } from './script-links.js';
import { mapSlots } from './slots.js';

/** Maps the links of a whole file, leaving every other character as it is. */
export type FileMapper = (text: string, map: LinkMapper) => string;

/** Only the text before `end` is searched. */
function mapXmlLinks(xml: string, map: LinkMapper, end = xml.length): string {
  const searched = xml.slice(0, end);
  if (!/href|src|url\(|@import|data=|action=/i.test(searched)) return xml;
  const mapped = mapSlots(xml, scanXml(searched).slots, map);
  // Text that has changed is written in UTF-8, whatever it was read from.
  return mapped === xml ? xml : mapped.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8)[\w-]+/i, '$1UTF-8');
}

const MAPPERS: [name: RegExp, FileMapper][] = [
  [/\.css$/i, (css, map) => mapSourceMapComment(mapCssLinks(css, map), map)],
  [/\.m?js$/i, (script, map) => mapSourceMapComment(mapScriptLinks(script, map), map)],
  [/\.(svg|xhtml)$|(^|[\\/])browserconfig\.xml$/i, mapXmlLinks],
  // What the elements of other XML mean is unknown, but a stylesheet is named before the first of them.
  [/\.(xml|rss|atom)$/i, (xml, map) => mapXmlLinks(xml, map, Math.max(0, xml.search(/<[^?!]/)))],
  [/\.webmanifest$|(^|[\\/])manifest\.json$/i, mapManifestLinks],
  [/\.importmap$|(^|[\\/.])import-?map\.json$/i, mapImportMapLinks],
  [/\.(css|m?js)\.map$/i, mapSourceMapLinks],
];

/** For a file that is not HTML but may name others, by its name. */
export const fileMapperOf = (name: string): FileMapper | undefined => MAPPERS.find(([test]) => test.test(name))?.[1];

/** The links of such a file that may lead to another file of the site. */
export function fileLinks(name: string, text: string): string[] {
  const links = new Set<string>();
  fileMapperOf(name)?.(text, (link) => {
    if (!/^\s*(#|$|(?!https?:)[a-z][a-z\d+.-]*:)/i.test(link)) links.add(link);
    return link;
  });
  return [...links];
}
