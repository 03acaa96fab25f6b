// Finds the tsconfig.json that a file belongs to, and reads it.
import path from 'node:path';
import ts from 'typescript';
import { mayReach } from '../../analysis/versions.js';
import { isInside } from '../packages.js';

export interface Config {
  readonly file: string;
  readonly parsed: ts.ParsedCommandLine;
  /** Why it cannot be used. */
  readonly fault?: string;
}

/** An option or value that a newer TypeScript has, no input files, and a base configuration that is not installed. */
const [UNKNOWN_VALUE, MISSING_BASE] = [6046, [6053, 5083]];
const HARMLESS = new Set([5023, 5025, UNKNOWN_VALUE, 18002, 18003, ...MISSING_BASE]);

export class Configs {
  private readonly known = new Map<string, Config>();

  /** `versionFor` gives the project's version of TypeScript, as seen from a configuration file. */
  constructor(private readonly versionFor: (file: string) => string | undefined) {}

  /** The configuration that includes `file`: `nearest`, one that it refers to, or one above it within `root`. */
  ownerOf(file: string, nearest: string, root: string): Config | undefined {
    for (
      let folder = path.dirname(nearest);
      isInside(folder, root) || folder === path.dirname(nearest);
      folder = path.dirname(folder)
    ) {
      const top = path.join(folder, 'tsconfig.json');
      const family = new Set(ts.sys.fileExists(top) ? [this.read(top)] : []);
      for (const config of family) {
        if (config.fault !== undefined || config.parsed.fileNames.includes(asTsPath(file))) return config;
        for (const reference of config.parsed.projectReferences ?? []) {
          const other = ts.resolveProjectReferencePath(reference);
          if (ts.sys.fileExists(other)) family.add(this.read(path.resolve(other)));
        }
      }
      if (folder === path.dirname(folder)) break;
    }
    // A file that no list names may still be imported by one that is.
    return this.read(nearest);
  }

  private read(file: string): Config {
    const config = this.known.get(file) ?? readConfig(file, this.versionFor(file));
    this.known.set(file, config);
    return config;
  }
}

export const asTsPath = (file: string): string => file.replaceAll(path.sep, '/');

/** What TypeScript 6 takes where a configuration is silent, and 5 does not. */
const DEFAULTS_OF_6: ts.CompilerOptions = { strict: true, target: ts.ScriptTarget.ESNext, esModuleInterop: true };

function defaultsOf6({ module, moduleResolution }: ts.CompilerOptions): ts.CompilerOptions {
  const isNodes = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return isNodes || moduleResolution !== undefined
    ? DEFAULTS_OF_6
    : { ...DEFAULTS_OF_6, moduleResolution: ts.ModuleResolutionKind.Bundler };
}

function readConfig(file: string, version: string | undefined): Config {
  const { config, error } = ts.readConfigFile(asTsPath(file), ts.sys.readFile);
  const parsed = ts.parseJsonConfigFileContent(config ?? {}, ts.sys, path.dirname(file), undefined, asTsPath(file));
  const fault = error ?? parsed.errors.find(({ code }) => !HARMLESS.has(code));
  const isPartial = parsed.errors.some(({ code }) => code === UNKNOWN_VALUE || MISSING_BASE.includes(code));
  // What could not be read is taken to be new and strict, which finds the most.
  const defaults = isPartial ? { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, strict: true } : {};
  const given = Object.fromEntries(Object.entries(parsed.options).filter(([, value]) => value !== undefined));
  const hasUnknownLibrary = parsed.errors.some(
    ({ messageText }) => typeof messageText === 'string' && messageText.includes("'--lib'"),
  );
  const lib = hasUnknownLibrary ? { lib: [...(parsed.options.lib ?? []).filter(Boolean), 'lib.esnext.d.ts'] } : {};
  return {
    file,
    parsed: {
      ...parsed,
      options: {
        ...(mayReach(version, '6') && defaultsOf6(parsed.options)),
        ...defaults,
        ...given,
        ...lib,
        configFilePath: asTsPath(file),
        noEmit: true,
        noCheck: false,
      },
    },
    fault: fault && ts.flattenDiagnosticMessageText(fault.messageText, ' '),
  };
}
