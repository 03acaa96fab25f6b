// Makes a transform into a standard jscodeshift module.
import { transformFile } from './file.js';
import { settingsFrom } from './options.js';
import type { Transform } from './transform.js';

/** The part of jscodeshift's transform signature that is used here. */
export type JscodeshiftTransform = (
  file: { readonly path: string; readonly source: string },
  api?: { readonly report?: (message: string) => void },
  options?: Readonly<Record<string, unknown>>,
) => string;

export function asJscodeshiftModule(transform: Transform): JscodeshiftTransform {
  return ({ path, source }, api, options = {}) => {
    // jscodeshift passes custom options with their keys as typed.
    const value = (key: string): unknown =>
      options[key] ?? options[key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())];
    const list = (key: string): string[] => [value(key) ?? []].flat().flatMap((item) => String(item).split(','));
    const text = (key: string): string | undefined => (value(key) === undefined ? undefined : String(value(key)));
    const flag = (key: string): boolean => text(key) === 'true';
    const { code, sites } = transformFile(
      source,
      [transform],
      settingsFrom({
        path,
        allow: list('allow'),
        unsafe: flag('unsafe'),
        floating: text('floating'),
        notPromise: list('not-promise'),
        assumePromises: flag('assume-promises'),
        order: text('order'),
        helper: text('helper'),
        handler: text('handler'),
        handlerFrom: text('handler-from'),
      }),
    );
    for (const site of sites) {
      if (site.status === 'skipped') api?.report?.(`${site.line}:${site.column} ${site.reason} ${site.message}`);
    }
    return code;
  };
}
