const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const AFTER_BOUNDARY = new Set([LINE_FEED, 0x20, 0x09]);

/**
 * A boundary must follow CRLF. After a bare LF, the next part would be read as this one's content.
 * The returned function takes a part's content chunk by chunk, and tells whether that has happened.
 */
export function createStrayBoundaryFinder(boundary: string): (chunk: Buffer) => boolean {
  const stray = Buffer.from(`\n--${boundary}`);
  const overlap = stray.length + 1;
  let tail: Buffer = Buffer.alloc(0);

  function holdsStray(bytes: Buffer): boolean {
    for (let at = bytes.indexOf(stray); at !== -1; at = bytes.indexOf(stray, at + 1)) {
      const next = bytes[at + stray.length] ?? 0;
      if (AFTER_BOUNDARY.has(next)) return true;
      if (next === CARRIAGE_RETURN && bytes[at + stray.length + 1] === LINE_FEED) return true;
    }
    return false;
  }

  return (chunk) => {
    const seam = Buffer.concat([tail, chunk.subarray(0, overlap)]);
    tail = chunk.length < overlap ? seam.subarray(-overlap) : Buffer.from(chunk.subarray(-overlap));
    return holdsStray(seam) || holdsStray(chunk);
  };
}
