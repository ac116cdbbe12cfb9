/** A number as `count` binary digits. */
export function bits(value: number, count: number): string {
  return value.toString(2).padStart(count, '0');
}

/** Fields of binary digits as bytes, the last filled up with zeros. */
export function packBits(fields: string[]): Buffer {
  const bytes = fields.join('').match(/.{1,8}/g)!;
  return Buffer.from(bytes.map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
}
