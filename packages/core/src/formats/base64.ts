// Base64 as in RFC 4648, section 4. `atob` and `btoa` exist in Node and in browsers alike.

/**
 * The grammar, for JSON Schema. `isBase64` does not use it, since a long text overflows V8's stack.
 */
export const BASE64_TEXT: RegExp =
  /^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

const OUTSIDE_ALPHABET = /[^A-Za-z0-9+/]/;
const BYTES_PER_CALL = 8192;

/** Whether the text is padded base64 in the standard alphabet, with no white space. */
export function isBase64(text: string): boolean {
  if (text.length % 4 !== 0) return false;
  const end = text.search(OUTSIDE_ALPHABET);
  if (end < 0) return true;
  const padding = text.slice(end);
  return padding === '=' || padding === '==';
}

/** The bytes of a text that passed `isBase64`, in memory of their own. */
export function decodeBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) {
    bytes[index] = binary.charCodeAt(index);
  }
  return bytes;
}

/** The bytes as padded base64. */
export function encodeBase64(bytes: Uint8Array): string {
  let binary = '';
  // Each byte is an argument, so a large array would overflow the stack in one call.
  for (let start = 0; start < bytes.length; start += BYTES_PER_CALL) {
    const chunk = bytes.subarray(start, start + BYTES_PER_CALL);
    binary += String(Reflect.apply(String.fromCharCode, undefined, chunk));
  }
  return btoa(binary);
}
