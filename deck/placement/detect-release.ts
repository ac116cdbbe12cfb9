import { InputError } from '../input-error';
import { type Release, RELEASES } from './release';

/** The rules of a release, by a version such as `0.5.3`, `v2` or `master`. */
export function releaseNamed(version: string): Release {
  if (/^(master|main|latest)$/i.test(version)) return RELEASES.master;
  const [, major, minor = '0'] = /^v?(\d+)(?:\.(\d+))?(?:\.\d+)?(?:-[\w.]+)?$/i.exec(version) ?? [];
  if (major === '0' && minor !== '0')
    return RELEASES[minor === '1' ? '0.1' : Number(minor) < 4 ? '0.2' : '0.5'];
  if (major === '1') return RELEASES[minor === '0' ? '1.0' : '1.1'];
  if (major === '2') return RELEASES['2.0'];
  throw new InputError(`unknown impress.js release "${version}": give one from 0.1 to 2.0, or master`);
}

/**
 * What a copy of impress.js can do, or `undefined` for any other script. Headers are often wrong, so this looks
 * for the property names that each feature needs, which minifiers keep.
 */
export function detectRelease(script: string): Release | undefined {
  const code = script.replace(/^\s*\/\/.*$/gm, '');
  const has = (feature: RegExp): boolean => feature.test(code);
  if (!has(/translate\(\s*-50%/) || !has(/impress-not-supported/) || !has(/\.rotateX\b/)) return undefined;
  if (!has(/\.relX\b|\.addPreInitPlugin\s*=/)) {
    if (has(/\.maxScale\b/)) return RELEASES['0.5'];
    return RELEASES[has(/\.scaleX\b/) ? '0.1' : '0.2'];
  }
  const relativeFrames = has(/\.relPosition\b/);
  const groupsSubsteps = has(
    /[!=]==?\s*\w+\[\s*\w+\s*\]\.dataset\.substepOrder|\]\.dataset\.substepOrder\s*[!=]==?/,
  );
  const nearest =
    RELEASES[relativeFrames ? (groupsSubsteps ? 'master' : '2.0') : has(/\.relTo\b/) ? '1.1' : '1.0'];
  const [, width, height, maxScale] =
    /width:\s*(\d+),\s*height:\s*(\d+),\s*maxScale:\s*([\d.]+)/.exec(code) ?? [];
  return {
    ...nearest,
    units: has(/\.getConfig\b/) ? 'canvas' : 'window',
    unitsInCoordinates: has(/toNumberAdvanced\(\s*\w+\.x\s*\)/),
    dedentsMarkdown: has(/\bmarked\.parse\b/),
    substepOrder: groupsSubsteps ? 'grouped' : has(/\.substepOrder\b/) ? 'sorted' : 'ignored',
    ...(width
      ? { canvas: { width: Number(width), height: Number(height) }, maxScale: Number(maxScale) }
      : {}),
  };
}
