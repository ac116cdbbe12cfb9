import type { SettingName } from '../../deck/layouts/layout';

/** `--same-scale` for `sameScale`. */
export const flagOf = (name: SettingName): string =>
  `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
