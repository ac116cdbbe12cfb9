import type { VideoFormat } from '../settings';

/** ISO 639-2 codes. Where a language has two, MP4 wants the first and WebM the second. */
const CODES =
  `afr amh ara aze bel ben bod/tib bos bul cat ces/cze cym/wel dan deu/ger ell/gre eng epo est eus/baq
  fas/per fin fra/fre gle glg guj heb hin hrv hun hye/arm ind isl/ice ita jpn kan kat/geo kaz khm kor lao lat lav lit
  mal mar mkd/mac mlt mon msa/may mya/bur nep nld/dut nno nob nor pan pol por ron/rum rus sin slk/slo slv spa sqi/alb
  srp swa swe tam tel tha tur ukr urd uzb vie zho/chi zul`
    .split(/\s+/)
    .map((codes) => codes.split('/'));

/** The code under which a container names the language of a tag such as `de-CH`; `und` if it is not known. */
export function threeLetterCode(tag: string | undefined, format: VideoFormat): string {
  const language = tag?.toLowerCase().split('-')[0] ?? '';
  // The canonical form of a three-letter code is its two-letter one.
  const codes = CODES.find(([code]) => Intl.getCanonicalLocales(code)[0] === language);
  return codes?.at(format === 'mp4' ? 0 : -1) ?? (/^[a-z]{3}$/.test(language) ? language : 'und');
}
