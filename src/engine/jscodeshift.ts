// Makes a transform into a standard jscodeshift module.
import { transformFile } from './file.js';
import { settingsFrom } from './options.js';
import type { JscodeshiftModule, JscodeshiftTransform } from './result.js';
import type { Transform } from './transform.js';

export function asJscodeshiftModule(transform: Transform): JscodeshiftModule {
  const run: JscodeshiftTransform = ({ path, source }, api, options = {}) => {
    // jscodeshift passes custom options with their keys as typed.
    const value = (key: string): unknown =>
      options[key] ?? options[key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())];
    const list = (key: string): string[] => [value(key) ?? []].flat().flatMap((item) => String(item).split(','));
    const text = (key: string): string | undefined => (value(key) === undefined ? undefined : String(value(key)));
    const flag = (key: string): boolean => text(key) === 'true';
    const {
      code,
      sites,
      helperImport,
      warnings = [],
    } = transformFile(
      source,
      [transform],
      settingsFrom({
        path,
        allow: list('allow'),
        unsafe: flag('unsafe'),
        floating: text('floating'),
        extract: flag('extract'),
        notPromise: list('not-promise'),
        assumePromises: flag('assume-promises'),
        order: text('order'),
        shape: text('shape'),
        helper: text('helper'),
        handler: text('handler'),
        handlerFrom: text('handler-from'),
      }),
    );
    // jscodeshift reads and writes UTF-8, which turns the bytes of any other encoding into this character for good.
    if (code !== source && source.includes('\ufffd')) {
      api?.report?.('left as it is, since it may not be UTF-8. The awaitshift command keeps any encoding');
      return source;
    }
    for (const site of sites) {
      if (site.status === 'skipped') api?.report?.(`${site.line}:${site.column} ${site.reason} ${site.message}`);
    }
    if (helperImport) api?.report?.(`imports ${text('helper')}, which only the awaitshift command creates`);
    for (const warning of warnings) api?.report?.(warning);
    return code;
  };
  return Object.assign(run, { default: run, transform });
}
