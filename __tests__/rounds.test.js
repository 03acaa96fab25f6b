// A run of several transforms finishes what one file's rewrite opens up in another.
import { describe, expect, test } from 'vitest';
import { project } from './support/project.js';

describe('a function that becomes async, and is called in another file', () => {
  const files = {
    'package.json': '{ "private": true }',
    'store.js':
      'export function sync(isOnline) {\n  if (!isOnline) return;\n  return fetch(URL).then(res => show(res));\n}\n',
    'page.js': "import { sync } from './store.js';\n\nsync(navigator.onLine);\n",
  };
  const command = ['then-to-await,add-missing-catch', '.'];

  test('gets its catch in the same run', () => {
    const folder = project(files);
    expect(folder.run(command).status).toBe(0);
    expect(folder.read('page.js')).toContain('sync(navigator.onLine).catch(error => console.error(error));');
    expect(folder.run([...command, '--check']).status).toBe(0);
  });

  test('gets none if --verify takes the function back, since it may then give no promise', () => {
    const folder = project(files);
    folder.run([...command, '--verify', '! grep -q async store.js']);
    expect([folder.read('store.js'), folder.read('page.js')]).toEqual([files['store.js'], files['page.js']]);
  });
});
