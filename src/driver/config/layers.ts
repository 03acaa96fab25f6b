// Lays options over each other.
import { storedIn, type LooseOptions } from '../../engine/options.js';

const rootName = (handler: string | undefined): string | undefined => handler?.split(/[.(]/)[0];

/** A later layer wins. A module is named for one handler, so it does not carry over to a handler that starts with another name. */
export const layered = (layers: readonly LooseOptions[]): LooseOptions =>
  layers.reduce<LooseOptions>((below, layer) => {
    const isOtherHandler = rootName(layer.handler ?? below.handler) !== rootName(below.handler ?? layer.handler);
    return { ...below, ...(isOtherHandler && { handlerFrom: undefined }), ...storedIn(layer) };
  }, {});
