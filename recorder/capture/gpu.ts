import type { BrowserProcess } from '../../host/browser/devtools/browser-process';

/** Without a display, Linux reaches its driver through EGL. */
const GPU_FLAGS =
  process.platform === 'linux'
    ? ['--enable-gpu', '--use-angle=gl-egl', '--ignore-gpu-blocklist']
    : ['--enable-gpu'];

export const NO_GPU = '--gpu: the browser could not start a GPU, so it draws without one';

export function withGpu(flags: readonly string[]): string[] {
  return [...flags.filter((flag) => flag !== '--disable-gpu'), ...GPU_FLAGS];
}

/** Whether a browser composes its pictures through a driver. Its own stand-in for one is slower than having none. */
export async function usesGpu(browser: BrowserProcess): Promise<boolean> {
  const { gpu } = await browser.connection.root.send('SystemInfo.getInfo');
  const isOn = gpu.featureStatus?.gpu_compositing?.startsWith('enabled') ?? false;
  return isOn && !/swiftshader/i.test(gpu.auxAttributes?.glRenderer ?? '');
}
