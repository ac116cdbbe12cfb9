/** What a zip and a single HTML file both start from. */
import { readFile, realpath } from 'node:fs/promises';
import { type AssetSource, collectAssets } from '../../deck/assets/collect';
import type { LeftOut, PackOptions } from '../../deck/assets/gather';
import { isPage, isScript, nameOf, relativePath } from '../../deck/assets/paths';
import { InputError, messageOf } from '../../deck/input-error';
import { checkHasSteps, parseDeck } from '../../deck/model/open';
import { browserEncoding, decodeFile } from '../../deck/source/encoding';
import { bundlePath } from '../../host/bundles';
import { diskAssets } from '../../host/files/disk-assets';
import { toAssetPath } from '../../host/files/disk-paths';
import type { DeckLocation } from '../../host/files/locate-deck';
import { guessEncoding } from '../../host/files/read-deck';
import { withoutTokens } from '../../host/server/own-servers';
import { type DeckTarget, requireFiles } from '../../host/server/served-deck';
import { browserSettings } from '../task/option-values';
import type { BrowserOptions } from '../task/options';
import type { Task } from '../task/task';

interface PackingJob {
  target: DeckTarget;
  options: BrowserOptions & { output: string };
  task: Task;
}

export interface Packing extends PackOptions {
  deckPath: string;
  bytes: Buffer;
  source: AssetSource;
  /** What the running deck asked for and no package can give it. */
  leftOut: LeftOut;
}

interface Trial {
  loaded: string[];
  /** Those of them that were asked for from the site's root. */
  rooted: string[];
  withheld: string[];
  /** The encoding that the browser took the page to be in. */
  encoding?: string;
}

const MAY_LOAD =
  /\b(fetch|import|setAttribute|Audio|Worker|FontFace|getScript|getJSON|ajax|attr|load|css|html)\s*\(|XMLHttpRequest|\.(src|srcset|href|poster|innerHTML|background(Image)?|cssText)\s*\+?=|document\.write|insertAdjacentHTML|createElement/;

/** Whether the deck has code besides impress.js and ours that could ask for a file. */
async function mayLoadMore(html: string, source: AssetSource, files: Set<string>): Promise<boolean> {
  if (MAY_LOAD.test(html)) return true;
  for (const path of files) {
    const isOthers =
      (isScript(path) || isPage(path)) && !/^impres(s(\.min)?\.js$|ario\.)/i.test(nameOf(path));
    if (isOthers && MAY_LOAD.test(decodeFile(path, await source.read(path)))) return true;
  }
  return false;
}

/** Gives nothing, and warns, where the deck cannot be run. */
async function tryDeck(location: DeckLocation, { options, task }: PackingJob): Promise<Trial | undefined> {
  const [{ BrowserProcess }, { runThrough }, { serveDeck }] = await Promise.all([
    import('../../host/browser/devtools/browser-process'),
    import('../../host/browser/trial-run'),
    import('../../host/server/serve-deck'),
  ]);
  const settings = browserSettings(options);
  const trial: Trial = { loaded: [], rooted: [], withheld: [] };
  const server = await serveDeck(location, {
    onWarning: (sentence) => trial.withheld.push(sentence),
    onFile: (path, isRooted) => (trial.loaded.push(path), isRooted && trial.rooted.push(path)),
  });
  const launching = BrowserProcess.launch(settings);
  const close = (): Promise<void> => launching.then((browser) => browser.close()).catch(() => {});
  task.signal.addEventListener('abort', close);
  try {
    trial.encoding = await runThrough(await launching, server.url, settings, (index, count) =>
      task.report(index / count, `slide ${index + 1} of ${count}`),
    );
    return trial;
  } catch (error) {
    task.signal.throwIfAborted();
    if (error instanceof InputError && settings.browser && !(await launching.catch(() => undefined)))
      throw error;
    const cause = withoutTokens(messageOf(error)).split('\n')[0];
    task.warn(`the deck could not be run to see what its scripts load, so a file may be lacking: ${cause}`);
    return undefined;
  } finally {
    task.signal.removeEventListener('abort', close);
    await Promise.all([close(), server.close()]);
  }
}

/** Reads the deck, and runs it if its scripts may load files. `what` names the result in errors. */
export async function preparePacking(job: PackingJob, what: string): Promise<Packing> {
  const location = requireFiles(job.target, what);
  const bytes = await location.read();
  const parsed = parseDeck(bytes, { name: location.label });
  // A script may make all the steps of a root.
  if (!parsed.markup.root) checkHasSteps(parsed);
  const [deckPath, source, html] = [
    toAssetPath(location.path),
    diskAssets(location),
    decodeFile('.html', bytes),
  ];
  const packing = { deckPath, bytes, source, readPlayer: () => readFile(bundlePath('play')), leftOut: [] };
  const { files, uses, withheld } = await collectAssets(deckPath, html, source);
  const output = await realpath(job.options.output).catch(() => undefined);
  for (const path of output ? files : []) {
    if (
      (await source.realPath!(path)) === toAssetPath(output!) &&
      uses.some((use) => use.path === path && use.role === 'load')
    )
      throw new InputError(`${job.options.output} is one of the deck's own files; name another file`);
  }
  // Where a deck declares no encoding, the browser's guess is the one that its author has seen.
  const isCertain = browserEncoding(bytes) !== undefined;
  if (isCertain && !(await mayLoadMore(html, source, files))) return { ...packing, loaded: [] };
  const trial = await tryDeck({ ...location, read: async () => bytes }, job);
  job.task.signal.throwIfAborted();
  if (!trial) return { ...packing, encoding: guessEncoding(bytes) };

  const named = new Set(uses.map(({ path }) => path));
  const known = new Set(withheld.values());
  const rooted = [...new Set(trial.rooted)].filter((path) => !named.has(path) && path !== deckPath);
  const leftOut = [
    { heading: 'Withheld from its scripts', addresses: trial.withheld.filter((each) => !known.has(each)) },
    {
      heading: "Taken along, but a script asks for it from the site's root, which it then may not find",
      addresses: rooted.map((path) => relativePath(deckPath, path)),
    },
  ];
  return {
    ...packing,
    loaded: trial.loaded,
    encoding: trial.encoding,
    leftOut: leftOut.filter(({ addresses }) => addresses.length > 0),
  };
}
