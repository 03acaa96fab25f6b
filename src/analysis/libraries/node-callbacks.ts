import { words } from '../names/usual.js';

// Node's functions that take an error-first callback, call it once and later, and give it at most one result.

/** `fs.promises` has these with the same arguments and result, unless the file is given by its descriptor. */
const FS_PROMISES =
  words(`access appendFile chmod chown copyFile cp lchown link lstat lutimes mkdir mkdtemp readdir readFile readlink
  rename rm rmdir stat symlink truncate unlink utimes writeFile`);

/** These have no promise form, or one that differs: `open` gives a handle there, and `realpath` is the system's. */
const OTHERS = new Map([
  ['fs', words('open close fstat fsync fdatasync ftruncate futimes fchmod fchown realpath')],
  ['zlib', words('gzip gunzip deflate inflate deflateRaw inflateRaw unzip brotliCompress brotliDecompress')],
  ['crypto', words('randomBytes pbkdf2 scrypt hkdf')],
  ['dns', words('resolve resolve4 resolve6 resolveMx resolveTxt resolveSrv resolveNs resolveCname reverse')],
  ['stream', words('pipeline')],
]);

/** Packages whose functions behave so. A wrapper of `fs` has its functions, but its `promises` are not wrapped. */
const FS_WRAPPERS = words('graceful-fs fs-extra');
const PACKAGES = words('rimraf: mkdirp: glob:');

/** `promises` if `fs.promises` can stand in for the function with this external name, `promisify` if only that can. */
export function promiseFormOf(name: string | undefined): 'promises' | 'promisify' | undefined {
  const [, module = '', method = ''] = /^(.+):\.(\w+)$/.exec(name ?? '') ?? [];
  if (module === 'fs' && FS_PROMISES.has(method)) return 'promises';
  const isFs = FS_WRAPPERS.has(module) && (FS_PROMISES.has(method) || OTHERS.get('fs')?.has(method));
  return isFs || OTHERS.get(module)?.has(method) || PACKAGES.has(name ?? '') ? 'promisify' : undefined;
}

/** `promisify` gives these a result of another shape, or their callback takes no error. */
export const hasOddCallback = (name: string | undefined): boolean =>
  /(^|\.)(exec|execFile|exists|read|readv|write|writev|lookup|lookupService|generateKeyPair|setTimeout|setImmediate|question)$/.test(
    name ?? '',
  );

/** The promise form of these gives `{ stdout, stderr }`, where the callback gets the two apart. */
export const givesOutputs = (name: string | undefined): boolean => /^child_process:\.exec(File)?$/.test(name ?? '');

/** It calls its last argument once and later, and ignores the result. `fs.exists` does so too, though with no error. */
export const isNodeCallbackTaker = (name: string | undefined): boolean =>
  promiseFormOf(name) !== undefined || givesOutputs(name) || /^(fs|graceful-fs|fs-extra):\.exists$/.test(name ?? '');
