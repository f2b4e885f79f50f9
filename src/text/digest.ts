import { hash } from 'node:crypto';

export const sha256 = (content: string | Uint8Array): string => hash('sha256', content);

/** A short digest, for telling a value from its own earlier versions. */
export const digest = (content: string | Uint8Array): string => hash('sha256', content, 'base64url').slice(0, 16);
