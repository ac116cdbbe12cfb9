const HIDDEN =
  '*{cursor:none!important}html{scrollbar-width:none!important}' +
  '#impress-toolbar,#impress-help,.hint:not(.step,.step *){display:none!important}' +
  'impresario-editor{--impresario-display:none}';

/** Hides the pointer, impress.js's toolbar, help and hint, and the editor. Gives the way to bring them back. */
export function hideChrome(): () => void {
  // An adopted sheet leaves no element that could end up in a saved copy of the page.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(HIDDEN);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  return () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
  };
}
