import { InputError } from '../../deck/input-error';
import { isTyping } from '../ui/keys';
import type { Editor } from '../core/editor';
import { typedSlide } from '../elements/pictures';
import type { Point } from '../view/plane';
import { addImages } from './images';
import type { FileHandle, GivenFile } from './pickers';
import { MAX_IMAGES } from './pictures';
import type { Source } from './source';

const PAGE_NAME = /\.x?html?$/i;
const WHOLE_PAGE = /<(!doctype|html|body)\b|\bid\s*=\s*["']?impress\b/i;

type DroppedItem = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };

/** One more than the limit is enough to know that there are too many. */
const isFull = (files: File[]): boolean => files.length > MAX_IMAGES;

async function gatherHandle(folder: FileSystemDirectoryHandle, files: File[]): Promise<void> {
  for await (const handle of folder.values()) {
    if (isFull(files)) return;
    if (handle.name.startsWith('.')) continue;
    if (handle.kind === 'file') files.push(await handle.getFile());
    else await gatherHandle(handle, files);
  }
}

async function gatherEntry(entry: FileSystemEntry, files: File[]): Promise<void> {
  if (isFull(files) || entry.name.startsWith('.')) return;
  if (entry.isFile)
    return void files.push(await new Promise((...ends) => (entry as FileSystemFileEntry).file(...ends)));
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return;
    for (const inner of batch) await gatherEntry(inner, files);
  }
}

/** What an item holds. It must be called during its event, after which the browser takes the item away. */
async function unpack(item: DroppedItem, isDrop: boolean): Promise<GivenFile[]> {
  const [file, entry] = [item.getAsFile(), item.webkitGetAsEntry()];
  const wantsHandle = isDrop && entry && (entry.isDirectory || PAGE_NAME.test(entry.name));
  const handle = wantsHandle ? await item.getAsFileSystemHandle?.().catch(() => null) : null;
  if (!entry?.isDirectory) return file ? [{ file, handle: (handle as FileHandle | null) ?? undefined }] : [];
  const files: File[] = [];
  // Chromium cannot read the older entries on `file://`, and other browsers have nothing else.
  await (handle ? gatherHandle(handle as FileSystemDirectoryHandle, files) : gatherEntry(entry, files));
  return files.map((inner) => ({ file: inner }));
}

/** Takes what is dropped or pasted on the editor: the deck's own file or text, and images. */
export function takeIncoming(editor: Editor, source: Source): void {
  const { dialogs, deckStore, mode, notices } = editor;
  const isOurs = (data: DataTransfer | null): boolean =>
    mode.isOpen && Boolean(data?.types.includes('Files'));

  async function takeFiles(data: DataTransfer, point?: Point): Promise<void> {
    const items = [...data.items].filter(({ kind }) => kind === 'file');
    const given = (await Promise.all(items.map((item) => unpack(item, Boolean(point))))).flat();
    if (given.length === 0) throw new InputError('There are no files in that folder.');
    if (given.length === 1 && PAGE_NAME.test(given[0]!.file.name)) return source.give(given[0]!);
    await addImages(
      editor,
      given.map(({ file }) => file),
      point,
    );
  }

  addEventListener('dragover', (event) => isOurs(event.dataTransfer) && event.preventDefault());
  // A drop that a panel has taken for itself, such as a cue sheet, is left to it.
  addEventListener('drop', (event) => {
    if (event.defaultPrevented || !isOurs(event.dataTransfer)) return;
    event.preventDefault();
    if (!dialogs.isOpen)
      void notices.attempt(() => takeFiles(event.dataTransfer!, { x: event.clientX, y: event.clientY }));
  });
  const onPaste = (event: ClipboardEvent): void => {
    const data = event.clipboardData;
    if (!data || !mode.isOpen || dialogs.isOpen) return;
    const text = data.getData('text/plain');
    // A spreadsheet copies a picture of its cells along with their text.
    const hasFiles = isOurs(data) && !(text && data.types.includes('text/html'));
    // Pictures go into a slide that is being typed in. Anything else that is pasted while typing is the field's.
    if (isTyping(event) && !(hasFiles && typedSlide(editor) !== undefined)) return;
    if (!hasFiles && (deckStore.hasSource || !WHOLE_PAGE.test(text))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    void notices.attempt(() => (hasFiles ? takeFiles(data) : source.giveText(text)));
  };
  addEventListener('paste', onPaste, true);
}
