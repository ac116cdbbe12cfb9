import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { collectAssets } from './collect';
import { imageExtensionsOf } from './images';
import { encodePath, relativePath, resolvePath } from './paths';
import { referencesInCss, referencesInScript } from './references';
import { forPresenting, withEditorTag } from './scripts';

const bytesOf = (text: string) => new TextEncoder().encode(text);

function collect(html: string, files: Record<string, string>, loaded: string[] = []) {
  return collectAssets(
    '/site/talk/index.html',
    html,
    {
      roots: ['/site/talk/', '/site/', '/'],
      has: async (path) => path in files,
      read: async (path) => bytesOf(files[path]!),
    },
    loaded,
  );
}

describe('the files that a deck uses', () => {
  test.each([
    ['<IMG SRC=a.png>', ['a.png']],
    ['<img src=" a%20b.png?x=1&amp;y#z ">', ['a b.png']],
    ['<img src="img\\a.png">', ['img/a.png']],
    ['<img srcset="a,1.png 1x,b.png 2x, c.png">', ['a,1.png', 'b.png', 'c.png']],
    ['<video poster=a.png><source src=a.mp4><track src=a.vtt></video>', ['a.png', 'a.mp4', 'a.vtt']],
    ['<svg><use xlink:href="a.svg#icon"/></svg><object data="a.pdf"></object>', ['a.svg', 'a.pdf']],
    ['<p style="background: URL( a\\ b.png )">', ['a b.png']],
    ['<style>p { background: image-set("a.png" 1x) }</style>', ['a.png']],
    ['<template><img src=a.png></template><noscript><img src=b.png></noscript>', ['a.png', 'b.png']],
    ['<div data-background="a.png">![title](b.png "Title")</div>', ['a.png', 'b.png']],
    [
      `<script>document.write('<script src="a.js"><\\/script>'); fetch(\`a.json\`)</script>`,
      ['a.js', 'a.json'],
    ],
    ['<base href="img/"><img src=a.png>', ['img/a.png']],
    ['<div data-narration="voice/intro 1.wav"></div>', ['voice/intro 1.wav']],
    [
      '<script type=importmap>{"imports":{"lib/":"./js/"}}</script><script type=module>import "lib/a.js"</script>',
      ['js/a.js'],
    ],
    ['<a href="handout.pdf">Handout</a>', ['handout.pdf']],
  ])('%s', async (html, names) => {
    const paths = names.map((name) => `/site/talk/${name}`);
    const assets = await collect(html, Object.fromEntries(paths.map((path) => [path, ''])));
    expect([...assets.files].sort()).toEqual(paths.sort());
    expect(assets.missing.size).toBe(0);
  });

  test('follows styles, modules and frames, through cycles', async () => {
    const files = {
      '/site/a.css': '@import "css/b.css";',
      '/site/css/b.css': '@import url(../a.css); @font-face { src: url("f.woff?#iefix") }',
      '/site/css/f.woff': '',
      '/site/js/main.js': 'import "./part.js"; image.src = "shown.png";',
      '/site/js/part.js': '',
      '/site/talk/shown.png': '',
      '/site/talk/frame.html': '<iframe src="index.html"></iframe><script src="/js/main.js"></script>',
    };
    const assets = await collect(
      '<link rel=stylesheet href=../a.css><iframe src=frame.html></iframe>',
      files,
    );
    expect([...assets.files].sort()).toEqual(Object.keys(files).sort());
  });

  test('sorts out what it cannot take', async () => {
    const html = `<!-- <img src=old.png> --><img src="data:image/png;base64,AA"><a href="#/two"></a><a href="mailto:a@b.example"></a>
      <script src="//cdn.example/a.js"></script><a href="https://site.example"></a><img src=.env><img src=../keys.json>`;
    const assets = await collect(html, {
      '/site/talk/old.png': '',
      '/site/talk/.env': '',
      '/site/keys.json': '',
    });
    expect(assets).toMatchObject({
      files: new Set(),
      missing: new Set(),
      withheld: new Map([
        ['/site/talk/.env', expect.stringMatching(/^\.env is withheld, since it is a dotfile/)],
        ['/site/keys.json', expect.stringMatching(/^\.\.\/keys\.json is withheld, since it is a data file/)],
      ]),
      remote: new Set(['//cdn.example/a.js']),
      links: new Set(['https://site.example']),
    });
  });

  test.each([
    ['<script src="/my-talk/js/a.js"></script><img src="/my-talk/b.png">', ['js/a.js', 'b.png']],
    ['<base href="/me/my-talk/"><script src="js/a.js"></script><img src="b.png">', ['js/a.js', 'b.png']],
    ['<script>load("/2024/b.png")</script>', ['b.png']],
    ['<img src="/img/b.png">', []],
    ['<img src="/shared/c.png"><img src="/shared/b.png">', ['../shared/c.png']],
  ])('a base path is taken only where it explains the addresses: %s', async (html, names) => {
    const files = { '/site/talk/js/a.js': '', '/site/talk/b.png': '', '/site/shared/c.png': '' };
    const assets = await collect(html, files);
    expect([...assets.files].map((path) => relativePath('/site/talk/index.html', path))).toEqual(names);
  });

  test.each([
    ['../lib/a.js', '/site/lib/parts/b.js', true],
    ['../lib/a.js', '/site/lib/data/b.json', true],
    ['../lib/a.js', '/site/lib/b.wasm', true],
    ['../node_modules/@x/y/dist/a.js', '/site/node_modules/@x/y/fonts/b.woff2', true],
    ['../node_modules/@x/y/dist/a.js', '/site/node_modules/@x/z/b.js', false],
    ['../lib/a.js', '/site/lib/.git/b.json', false],
    ['../lib/a.js', '/site/lib/key.pem', false],
    ['../lib/a.js', '/site/library/b.js', false],
    ['../lib/deep/a.js', '/site/lib/b.js', false],
    ['../a.js', '/site/b.js', false],
    ['../a.js', '/site/other/b.json', false],
    ['../other/impress.js', '/site/other/b.png', false],
  ])('with the script %s, loading %s is %s', async (script, part, isGiven) => {
    const files = { [resolvePath('/site/talk/', script)]: '', [part]: '' };
    const assets = await collect(`<script src="${script}"></script>`, files, [part]);
    expect(assets.files.has(part)).toBe(isGiven);
  });

  test("a library's data is taken though it is named before the library", async () => {
    const html = '<script>fetch("../lib/a.json")</script><script src="../lib/a.js"></script>';
    const assets = await collect(html, { '/site/lib/a.js': '', '/site/lib/a.json': '' });
    expect([assets.files.size, assets.withheld.size]).toEqual([2, 0]);
  });

  test('reads past megabytes of embedded data', () => {
    const data = 'A'.repeat(20_000_000);
    expect(
      referencesInCss(`a { b: url(data:image/png;base64,${data}); c: url(c.png) }`).at(-1)!.address,
    ).toBe('c.png');
    expect(referencesInScript(`"${data}"; "c.png"`).at(-1)!.address).toBe('c.png');
  });
});

test('the way from one file to another leads there, as a browser follows it', () => {
  const name = fc.string({ unit: fc.constantFrom(...'ab ü日%#?&:\'("'), minLength: 1, maxLength: 3 });
  const path = fc.array(name, { minLength: 1, maxLength: 4 }).map((names) => `/${names.join('/')}`);
  fc.assert(
    fc.property(path, path, (from, to) => {
      const address = encodePath(relativePath(from, to));
      expect(resolvePath(from, address)).toBe(to);
      expect(decodeURIComponent(new URL(address, `http://localhost${encodePath(from)}`).pathname)).toBe(to);
    }),
    { seed: 1 },
  );
});

describe('our script tags', () => {
  const EDIT = '<script src="../impresario.edit.js?v=1" data-start="present"></script>';

  test.each([
    [`<p>\r\n  ${EDIT}\r\n</p>`, '<p>\r\n</p>'],
    [`<p>${EDIT}\n`, '<p>\n'],
    [`<!-- ${EDIT} --><pre>impresario.edit.js</pre>`, `<!-- ${EDIT} --><pre>impresario.edit.js</pre>`],
    [
      `${EDIT}<script>ImpressJS.play()</script>`,
      `${EDIT.replace('edit', 'play')}<script>ImpressJS.play()</script>`,
    ],
  ])('presenting %j', (before, after) => expect(forPresenting(before).text).toBe(after));

  test('the editor is not swallowed by a comment that is still open', () => {
    const served = withEditorTag('<head></head><body><!-- to do', { src: 'x' });
    expect(served).toBe('<head></head><script src="x" defer></script><body><!-- to do');
  });

  test("the editor goes before the deck's own tag, and waits if that does", () => {
    const own = '<script defer src="impresario.play.js"></script>';
    const served = withEditorTag(`<p>${own}</p>`, { src: 'x' });
    expect(served).toBe(`<p><script src="x" defer></script>${own}</p>`);
  });
});

test.each([
  ['\ufeff<?xml version="1.0"?>\n<!-- by hand --><!DOCTYPE svg [<!ENTITY a "b">]>\n<svg xmlns="">', 'svg'],
  ['GIF89a', 'gif'],
  ['RIFF\n\0\0\0WEBP', 'webp'],
  ['RIFF\n\0\0\0WAVE', undefined],
  ['<!doctype html><html><svg>', undefined],
  ['BMW cars are', undefined],
])('%j is an image of the kind %s', (start, kind) =>
  expect(imageExtensionsOf(bytesOf(start))?.[0]).toBe(kind),
);
