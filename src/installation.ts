import { fileURLToPath } from 'node:url';

declare const PUBMAP_RELEASE: { version: string; digest: string } | undefined;

/** The version, and a digest of the code. The bundler fills both in; source run as it is has neither. */
export const RELEASE = typeof PUBMAP_RELEASE === 'undefined' ? { version: '0.0.0', digest: 'source' } : PUBMAP_RELEASE;

/** A file of the installed package. This module and every bundle in dist/ sit one folder below its top. */
export const packageFile = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
