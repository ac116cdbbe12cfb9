import { imageExtensionsOf, MAX_IMAGE_MB, NOT_AN_IMAGE } from '../../../deck/assets/images';
import type { Route } from '../../../host/server/route';
import { storeUpload, type UploadKind } from '../uploads/store-upload';

const IMAGES: UploadKind = {
  noun: 'image',
  limitMb: MAX_IMAGE_MB,
  extensionsOf: imageExtensionsOf,
  refusal: NOT_AN_IMAGE,
};

export const routes: Route[] = [
  { method: 'POST', name: 'images', handle: (call) => storeUpload(call, IMAGES) },
];
