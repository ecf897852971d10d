import { deflateSync, Inflate } from 'fflate';
import { MAX_INPUT_BYTES } from '../read/limits.ts';
import { ReadError } from '../read/errors.ts';
import { parseJsonOf, readDocument, type PlanDocument } from './document.ts';
import { damaged, newerVersion } from './errors.ts';
import { DICTIONARY_V1 } from './link-dictionary.ts';

const LINK_VERSION = 1;
const dictionary = new TextEncoder().encode(DICTIONARY_V1);

/** Chat tools cut off or refuse messages that are longer. */
export const CHAT_LINK_CHARACTERS = 4000;
/** Browsers open no address that is longer. */
export const MAX_LINK_CHARACTERS = 2_000_000;

/** FNV-1a. Deflate has no check of its own, and a changed character can inflate to a changed number. */
export function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64Url(text: string): Uint8Array {
  return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0));
}

/** Deflate expands a thousandfold at most, so a slice this size cannot overshoot the limit by much. */
const SLICE_BYTES = 4096;

function inflate(bytes: Uint8Array): string {
  const decoder = new TextDecoder();
  let [text, size] = ['', 0];
  const inflater = new Inflate({ dictionary }, (chunk, isLast) => {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES)
      throw new ReadError(
        'This link unpacks to more than 64 MB.',
        'Ask for the part of the plan that matters.',
      );
    text += decoder.decode(chunk, { stream: !isLast });
  });
  for (let at = 0; at < bytes.length; at += SLICE_BYTES)
    inflater.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
  return text;
}

/** `v1.<length>.<data>.<checksum>`, which ends in a letter or digit so that chat tools take all of it for the link. */
export function encodeFragment({ plan, ...rest }: PlanDocument): string {
  // Outside of the JSON, the plan's quotes need no escapes and match the dictionary.
  const payload = JSON.stringify(rest) + (plan === undefined ? '' : `\n${plan}`);
  const data = toBase64Url(deflateSync(new TextEncoder().encode(payload), { level: 9, dictionary }));
  return `v${LINK_VERSION}.${data.length.toString(36)}.${data}.${checksum(data)}`;
}

export function linkTo(document: PlanDocument, base: string): string {
  return `${base.split('#')[0]}#${encodeFragment(document)}`;
}

export const isLinkFragment = (fragment: string): boolean => /^v\d/.test(fragment);

/** Throws a ReadError that tells a cut-off link, a damaged one and a newer one apart. */
export function decodeFragment(fragment: string): PlanDocument {
  // Mail programs break long links, and sentences put punctuation after them.
  const [version = '', length = '', data = '', sum = ''] = fragment
    .replace(/%0[AD]|%20|\s/gi, '')
    .replace(/[^\w-]{1,8}$/, '')
    .split('.');
  if (/^v\d+$/.test(version) && Number(version.slice(1)) > LINK_VERSION) throw newerVersion('link');
  if (version !== `v${LINK_VERSION}`) throw damaged('link');
  const isShort =
    sum === ''
      ? !(data.length > Number.parseInt(length, 36))
      : sum !== checksum(data) && checksum(data).startsWith(sum);
  if (isShort) throw new ReadError('This link is cut off.', 'Copy all of it, or ask for the plan as a file.');
  if (sum !== checksum(data)) throw damaged('link');

  let payload: string;
  try {
    payload = inflate(fromBase64Url(data));
  } catch (error) {
    throw error instanceof ReadError ? error : damaged('link');
  }
  const lineEnd = payload.indexOf('\n');
  const fields = parseJsonOf(lineEnd < 0 ? payload : payload.slice(0, lineEnd), 'link') as object;
  return readDocument(lineEnd < 0 ? fields : { ...fields, plan: payload.slice(lineEnd + 1) }, 'link');
}
