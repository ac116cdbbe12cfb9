import { OverlayElement } from '../ui/overlay-element';
import type { Editor } from './editor';

/** An element of a feature, such as a panel. It can reach every part of the editor. */
export class EditorElement extends OverlayElement<Editor> {}
