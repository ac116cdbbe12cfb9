/** A wrong call or unusable input. Its message is one line that names the cause, fit to show as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The text to show for anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
