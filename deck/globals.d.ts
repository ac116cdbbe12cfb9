// The only globals that `deck/` needs beyond the language. Browsers and Node both have them.

declare class TextDecoder {
  constructor(label?: string, options?: { fatal?: boolean; ignoreBOM?: boolean });
  readonly encoding: string;
  decode(bytes?: Uint8Array, options?: { stream?: boolean }): string;
}

declare class TextEncoder {
  encode(text: string): Uint8Array<ArrayBuffer>;
}

declare class CompressionStream {
  constructor(format: 'deflate-raw');
}

declare class Blob {
  constructor(parts: Uint8Array[]);
  stream(): { pipeThrough(transform: CompressionStream): unknown };
  arrayBuffer(): Promise<ArrayBuffer>;
}

declare class Response {
  constructor(body: unknown);
  arrayBuffer(): Promise<ArrayBuffer>;
}
