import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

const prose = (page: string) => readFileSync(page, 'utf8').replace(/```[^]*?```/g, '');
const anchorsOf = (page: string) =>
  prose(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const links =
    prose(page)
      .replace(/`[^`]*`/g, '')
      .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const broken = links.filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the README lists every page, and every path in the architecture is there', () => {
  expect(
    PAGES.slice(1).filter((page) => !prose('README.md').includes(`(${page.replaceAll('\\', '/')})`)),
  ).toEqual([]);
  const paths = prose('docs/architecture.md').match(
    /(?<=`)(cli|node|recorder|host|editor|checker|deck|scripts)\/[\w./-]*(?=`)/g,
  );
  expect(paths.filter((path) => !path.includes('NAME') && !existsSync(path))).toEqual([]);
});
