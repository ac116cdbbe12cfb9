import { InputError } from '../../deck/input-error';

/** An answer of the server other than success. */
export class ServerRefusal extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The `impresario edit`, or the Vite with our plugin, that served this page, as told by the script tag that it added. */
export class EditServer {
  /** The path below which the deck's site lies: `/TOKEN/`, or `/` under Vite. */
  readonly root: string;
  /** Names this deck across runs of the command. */
  readonly deck: string;
  /** What the disk held when the page was served. */
  readonly served: { version: string; assetChanges: number };
  /** Under Vite, the address of the module that tells of its reloads. */
  readonly reloadsModule: string | undefined;
  readonly #name: string;
  readonly #script: string;
  readonly #token: string;

  constructor({ src, dataset }: HTMLScriptElement) {
    this.#script = src;
    this.#token = dataset.token ?? new URL(src).pathname.split('/')[1]!;
    this.reloadsModule = dataset.reloads;
    this.#name = dataset.reloads ? 'Vite' : 'impresario edit';
    this.root = dataset.reloads ? '/' : `/${this.#token}/`;
    this.deck = dataset.impresarioDeck!;
    this.served = { version: dataset.version!, assetChanges: Number(dataset.assetChanges) };
  }

  /** The address of a route, such as `video?id=3`. For a `GET` it works as it is, in a link or an `EventSource`. */
  url(route: string): string {
    return new URL(route, this.#script).href;
  }

  /** `fetch` for a route. Throws an error that is fit to show if the server refuses or is gone. */
  async call(
    route: string,
    init: RequestInit & { headers?: Record<string, string> } = {},
  ): Promise<Response> {
    const headers = { ...init.headers, 'X-Impresario-Token': this.#token };
    const response = await fetch(this.url(route), { ...init, headers }).catch((error: unknown) => {
      throw init.signal?.aborted ? error : this.#gone();
    });
    if (!response.ok) throw this.#refusal(response.status, await response.text());
    return response;
  }

  /** Posts a file and gives the JSON answer. `fetch` cannot report how much has been sent. */
  upload<Answer>(route: string, file: Blob, onProgress: (sentBytes: number) => void): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open('POST', this.url(route));
      request.setRequestHeader('X-Impresario-Token', this.#token);
      request.upload.onprogress = (event) => onProgress(event.loaded);
      request.onerror = () => reject(this.#gone());
      request.onload = () => {
        if (request.status === 200) resolve(JSON.parse(request.responseText));
        else reject(this.#refusal(request.status, request.responseText));
      };
      request.send(file);
    });
  }

  #gone(): InputError {
    return new InputError(`${this.#name} is no longer running`);
  }

  #refusal(status: number, message: string): ServerRefusal {
    return new ServerRefusal(
      status,
      status === 403 ? `this page is from an earlier run of ${this.#name}` : message,
    );
  }
}

const tag = document.querySelector<HTMLScriptElement>('script[data-impresario-deck]');

/** Set when the page runs under `impresario edit`. */
export const editServer = tag ? new EditServer(tag) : undefined;
