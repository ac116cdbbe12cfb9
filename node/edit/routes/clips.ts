import { audioExtensionsOf, MAX_CLIP_MB, NOT_AUDIO, TAKES_FOLDER } from '../../../deck/audio/formats';
import type { Route } from '../../../host/server/route';
import { storeUpload, type UploadKind } from '../uploads/store-upload';

const CLIPS: UploadKind = {
  noun: 'clip',
  limitMb: MAX_CLIP_MB,
  extensionsOf: audioExtensionsOf,
  refusal: NOT_AUDIO,
  reusesCopy: true,
};

export const routes: Route[] = [
  {
    method: 'POST',
    name: 'clips',
    handle: (call) => storeUpload(call, CLIPS, call.query.has('take') ? TAKES_FOLDER : ''),
  },
];
