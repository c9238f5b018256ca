// Bytes as text, and compressed.

/** The most that a file or a link may hold. */
export const MOST_BYTES = 4_000_000;

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < letters.length; index++) bytes[index] = letters.charCodeAt(index);
  return bytes;
}

export async function packed(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  return toBase64(new Uint8Array(await new Response(stream).arrayBuffer()));
}

/** The bytes that `base64` holds. It throws a `RangeError` if they are more than `most`. */
export async function unpacked(base64: string, format: CompressionFormat, most = Infinity): Promise<ArrayBuffer> {
  const reader = new Blob([fromBase64(base64)]).stream().pipeThrough(new DecompressionStream(format)).getReader();
  const chunks = [];
  for (let read; !(read = await reader.read()).done; chunks.push(read.value)) {
    most -= read.value.length;
    if (most < 0) throw new RangeError("too large");
  }
  return new Blob(chunks).arrayBuffer();
}
