import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { LAYOUTS } from '../../deck/layouts/layouts';
import { openDeck } from '../../deck/model/open';
import { faultsOfAddingAnywhere } from '../../e2e/support/adding';
import { SLIDE_SIZE } from './page/fit';
import { writeFolder } from './write-folder';

const folder = mkdtempSync(join(tmpdir(), 'impresario-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([undefined, ...Object.keys(LAYOUTS)])(
  'adding to the starter spoils nothing (layout: %s)',
  async (layout) => {
    const { deck, warnings } = await writeFolder(join(folder, layout ?? 'plain'), { layout });
    expect(warnings).toEqual([]);
    expect(faultsOfAddingAnywhere(openDeck(readFileSync(deck)), SLIDE_SIZE)).toEqual([]);
  },
);
