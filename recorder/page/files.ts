import { type Realm, realFetch } from './real-time';

/** Reads the files that the page shows and plays. */
export class Files {
  /** Kept for good, since a page may revoke an address as soon as it has loaded. */
  private readonly objects = new Map<string, Blob | MediaSource>();

  install(realm: Realm): void {
    const { createObjectURL } = realm.URL;
    realm.URL.createObjectURL = (object) => {
      const url = createObjectURL(object);
      this.objects.set(url, object);
      return url;
    };
    // A request does not end, and the recorder would wait for it, while the page leaves its answer unread.
    realm.fetch = new Proxy(realm.fetch, {
      apply: (fetch, target, args) =>
        (Reflect.apply(fetch, target, args) as Promise<Response>).then((response) => {
          response
            .clone()
            .body?.pipeTo(new WritableStream())
            .catch(() => {});
          return response;
        }),
    });
  }

  /** Whether a script feeds this address piece by piece. */
  isMediaSource(url: string): boolean {
    return 'sourceBuffers' in (this.objects.get(url) ?? {});
  }

  /** Gives nothing for a file of another origin, which a page may not read. Rejects if the file does not load. */
  async open(address: string): Promise<Response | undefined> {
    const url = new URL(address, document.baseURI);
    url.hash = '';
    const object = this.objects.get(url.href);
    if (object && 'size' in object) return new Response(object);
    const stop = new AbortController();
    const response = await realFetch(url, { mode: 'no-cors', credentials: 'include', signal: stop.signal });
    if (response.type === 'opaque') return void stop.abort();
    if (response.ok) return response;
    stop.abort();
    throw new Error(`status ${response.status}`);
  }
}
