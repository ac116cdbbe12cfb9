/** The messages of an answer that has a line of JSON for each. A connection that breaks is one that ends early. */
export async function* messagesOf<Message>(response: Response): AsyncGenerator<Message> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  const read = (): Promise<string | undefined> =>
    reader.read().then(
      ({ value }) => value,
      () => undefined,
    );
  let rest = '';
  for (let text; (text = await read()) !== undefined;) {
    const lines = (rest + text).split('\n');
    rest = lines.pop()!;
    for (const line of lines) yield JSON.parse(line);
  }
}
