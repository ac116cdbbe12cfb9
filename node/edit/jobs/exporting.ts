import { readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { writeZip } from '../../../deck/assets/write-zip';
import { FORMATS, isVideo } from '../../../editor/export/formats';
import { outputName } from '../../../editor/export/order';
import { Refusal, type RouteCall } from '../../../host/server/route';
import { exportTarget } from '../../export/export-target';
import { runJob } from './job';

/** A page can download only one file without asking. */
async function zipUp(files: string[], path: string): Promise<void> {
  const entries: [string, Uint8Array][] = [];
  for (const file of files) entries.push([basename(file), await readFile(file)]);
  await writeFile(path, writeZip(entries));
  for (const file of files) await rm(file);
}

/** The body is the deck as edited. */
export async function exportFile(call: RouteCall): Promise<void> {
  const { query, location } = call;
  const format = FORMATS.find((each) => each.ending === query.get('format') && !isVideo(each));
  if (!format) throw new Refusal(400, 'there is no such format to export to');
  await runJob(call, 'export', async (folder, body, options) => {
    const output = join(folder, outputName(basename(location.name), format));
    const choices = { output, notes: query.has('notes'), substeps: query.has('substeps') };
    const { files, leftOut } = await exportTarget(async () => call.targetFor(body), {
      ...options,
      ...choices,
    });
    if (files.length === 1) return { path: files[0]!, leftOut };
    const path = output.replace(/\.(\w+)$/, '-$1.zip');
    await zipUp(files, path);
    return { path, leftOut };
  });
}
