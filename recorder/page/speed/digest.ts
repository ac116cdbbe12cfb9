const bits = new Float64Array(1);
const halves = new Int32Array(bits.buffer);

/** A running sum of 64 bits, to tell whether two long things are the same. It is quick, and no defence against malice. */
export class Digest {
  private low = 1;
  private high = 2;

  addWord(word: number): this {
    this.low = Math.imul(this.low ^ word, 0x9e3779b1);
    this.low ^= this.low >>> 15;
    this.high = Math.imul(this.high + word, 0x85ebca6b);
    this.high ^= this.high >>> 13;
    return this;
  }

  addNumber(value: number): this {
    bits[0] = value;
    return this.addWord(halves[0]!).addWord(halves[1]!);
  }

  addText(text: string): this {
    for (let at = 0; at < text.length; at++) this.addWord(text.charCodeAt(at));
    return this.addWord(~text.length);
  }

  addBytes({ buffer, byteOffset, byteLength }: ArrayBufferView): this {
    const isAligned = byteOffset % 4 === 0 && byteLength % 4 === 0;
    const words = isAligned
      ? new Int32Array(buffer, byteOffset, byteLength / 4)
      : new Uint8Array(buffer, byteOffset, byteLength);
    for (let at = 0; at < words.length; at++) this.addWord(words[at]!);
    return this;
  }

  add(other: Digest): this {
    return this.addWord(other.low).addWord(other.high);
  }

  toString(): string {
    return `${this.low.toString(36)}.${this.high.toString(36)}`;
  }
}

export function digestOf(text: string): string {
  return String(new Digest().addText(text));
}
