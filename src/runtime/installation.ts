import { fileURLToPath } from 'node:url';

declare const PUBMAP_RELEASE: { version: string; digest: string } | undefined;

/** The version, and a digest of the code. The bundler fills both in; source run as it is has neither. */
export const RELEASE = typeof PUBMAP_RELEASE === 'undefined' ? { version: '0.0.0', digest: 'source' } : PUBMAP_RELEASE;

/** Every bundle in dist/ sits one folder below the package's top, and this module's source two. */
const TOP = RELEASE.digest === 'source' ? '../../' : '../';

/** A file of the installed package. */
export const packageFile = (path: string): string => fileURLToPath(new URL(TOP + path, import.meta.url));
