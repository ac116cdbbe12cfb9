/** The parts of the File System Access API that only some browsers have, and so TypeScript's library lacks. */
export interface FileHandle extends FileSystemFileHandle {
  queryPermission?(options: { mode: 'read' | 'readwrite' }): Promise<PermissionState>;
  requestPermission?(options: { mode: 'read' | 'readwrite' }): Promise<PermissionState>;
}

interface Pickers {
  showOpenFilePicker?(options: object): Promise<FileHandle[]>;
  showSaveFilePicker?(options: object): Promise<FileHandle>;
}

/** A file that the person gave, with the way to write to it where the browser has one. */
export interface GivenFile {
  file: File;
  handle?: FileHandle;
}

const HTML_PICKER = { id: 'impresario', types: [{ accept: { 'text/html': ['.html', '.htm'] } }] };
const DOWNLOAD_LIFE_MS = 60_000;

const pickers = window as Pickers;

export async function bytesOf(blob: Blob | Response): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** A closed picker is an `AbortError`. A frame from another origin may not open one, which is a `SecurityError`. */
function whyNotPicked(error: DOMException): 'cancelled' | undefined {
  if (error.name === 'AbortError') return 'cancelled';
  if (error.name !== 'SecurityError') throw error;
  return undefined;
}

/** The picker that every browser has. Gives no files if it is closed. */
export function pickFiles(settings: {
  accept?: string;
  multiple?: boolean;
  webkitdirectory?: boolean;
}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file' }, settings);
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...input.files!]);
    input.click();
  });
}

export async function pickDeck(): Promise<GivenFile | undefined> {
  const picked = await pickers.showOpenFilePicker?.(HTML_PICKER).catch(whyNotPicked);
  if (picked === 'cancelled') return undefined;
  const handle = picked?.[0];
  const file = handle ? await handle.getFile() : (await pickFiles({ accept: '.html,.htm,.xhtml' }))[0];
  return file && { file, handle };
}

/** Gives nothing where the browser has no such picker. A browser may empty the file as soon as it is chosen. */
export async function pickTarget(
  suggestedName: string,
  startIn?: FileHandle,
): Promise<FileHandle | 'cancelled' | undefined> {
  return pickers.showSaveFilePicker?.({ ...HTML_PICKER, suggestedName, startIn }).catch(whyNotPicked);
}

/** Without a name, the server gives one. */
export function downloadFrom(href: string, name = ''): void {
  Object.assign(document.createElement('a'), { href, download: name }).click();
}

export function download(name: string, bytes: Uint8Array<ArrayBuffer>, type = 'text/html'): void {
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  downloadFrom(href, name);
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}
