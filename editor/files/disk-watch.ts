import type { EditServer } from './edit-server';

export interface DiskState {
  /** Empty while the file is gone. */
  version: string;
  assetChanges: number;
  /** A sentence for each file that the page has asked for and may not have. */
  withheld: string[];
}

/** Hears from `impresario edit` what the disk holds. */
export class DiskWatch {
  /** Until an editor takes over, as on a page that is broken for now, any change reloads. */
  onState = ({ version, assetChanges }: DiskState): void => {
    const { served } = this.server;
    if (version && (version !== served.version || assetChanges !== served.assetChanges)) location.reload();
  };
  #events: EventSource | undefined;
  #holdCount = 0;

  constructor(private readonly server: EditServer) {
    document.addEventListener('visibilitychange', () => this.#connect());
    this.#connect();
  }

  /** Hears nothing during `work`, and then how things stand, so that a save's own echo is not taken for news. */
  async hold(work: () => Promise<void>): Promise<void> {
    this.#holdCount++;
    this.#connect();
    try {
      await work();
    } finally {
      this.#holdCount--;
      this.#connect();
    }
  }

  /** A hidden tab hangs up, since a browser has only six connections to a server for all of its tabs. */
  #connect(): void {
    this.#events?.close();
    if (this.#holdCount > 0 || document.hidden) return;
    this.#events = new EventSource(this.server.url('changes'));
    this.#events.onmessage = (event) => this.onState(JSON.parse(event.data));
  }
}
