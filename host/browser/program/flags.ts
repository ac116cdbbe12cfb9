/** The command line of the browsers that the commands, tests and benchmarks start. */

/** Each window would start renderers for its own toolbar and address bar, which takes longer than loading a deck. */
const WINDOW_FEATURES =
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI,SpareRendererForSitePerProcess';

/** They talk to servers, or get between a program and its page. */
const MEDDLING_FEATURES = [
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch,Translate',
  'HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,ThirdPartyStoragePartitioning,TcpPortRandomizationWin',
  'PaintHolding,DestroyProfileOnBrowserClose,SuppressFullscreenFromUnfocusedView',
  'AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect',
  'msForceBrowserSignIn,msEdgeUpdateLaunchServicesPreferredVersion',
];

/** No GPU and no background traffic. Chromium heeds only its last `--disable-features`. */
export const QUIET_FLAGS = [
  `--disable-features=${[WINDOW_FEATURES, ...MEDDLING_FEATURES].join()}`,
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** A screenshot does not wait for the window to be drawn. Only the last `--enable-features` counts. */
export const SCREENSHOT_FEATURE = 'CDPScreenshotNewSurface';

/** Pages that run and look as they would in front of a person with a mouse, though nobody sees them. */
export const HEADLESS_FLAGS = [
  '--headless',
  '--hide-scrollbars',
  '--mute-audio',
  '--force-color-profile=srgb',
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
  // WebGL without a GPU.
  '--enable-unsafe-swiftshader',
  '--disable-popup-blocking',
  '--disable-ipc-flooding-protection',
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  '--disable-back-forward-cache',
  '--disable-field-trial-config',
  `--enable-features=${SCREENSHOT_FEATURE}`,
  // Nothing asks a question, and nothing starts that a page does not need.
  '--no-startup-window',
  '--no-default-browser-check',
  '--no-service-autorun',
  '--disable-infobars',
  '--disable-search-engine-choice-screen',
  '--disable-hang-monitor',
  '--disable-breakpad',
  '--disable-default-apps',
  '--disable-extensions',
  '--disable-component-extensions-with-background-pages',
  '--disable-updater-scheduler',
  '--disable-edgeupdater',
  '--metrics-recording-only',
  '--password-store=basic',
  '--use-mock-keychain',
  // On Windows these keep the browser from starting itself anew, without our pipes.
  '--edge-skip-compat-layer-relaunch',
  '--do-not-de-elevate',
];
