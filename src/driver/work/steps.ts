// Applies jscodeshift modules to one file, ours and anyone's in the same way.
import type { JSCodeshift } from 'jscodeshift';
import { replacementBetween } from '../../engine/changes.js';
import { Draft, type Knowledge, type Transformed } from '../../engine/draft.js';
import type { FileResult } from '../../engine/file-result.js';
import { asModule, type Api, type Module } from '../../engine/module.js';
import type { Settings } from '../../engine/options.js';
import { Scheduler } from '../../engine/scheduler.js';
import { jscodeshift } from '../../printing/template.js';
import { positionsIn } from '../../syntax/text.js';
import { undoEachOther, type TransformName } from '../../transforms/catalogue.js';
import { loadTransform } from '../../transforms/load.js';

export interface Step {
  readonly name: string;
  readonly module: Module;
  /** For anyone's module: its options, and jscodeshift with the parser for the file. */
  readonly foreign?: { readonly options: Readonly<Record<string, unknown>>; readonly j: JSCodeshift };
}

export const ownStep = (name: TransformName): Step => ({ name, module: asModule(loadTransform(name)) });

export class FileRun {
  private draft: Draft | undefined;
  /** What the steps before the draft have done. Positions count in the text that each was given. */
  private readonly earlier: FileResult[] = [];
  private readonly warnings: string[] = [];

  constructor(
    private text: string,
    private readonly settings: Settings,
    private readonly knowledge: Knowledge = {},
  ) {}

  /** For our own modules, which give their answer at once. */
  applySync(steps: readonly Step[]): Transformed {
    for (const step of this.inTurn(steps)) this.accept(step, this.call(step));
    return this.currentDraft().transformed;
  }

  async apply(steps: readonly Step[]): Promise<FileResult> {
    for (const step of this.inTurn(steps)) this.accept(step, await this.call(step));
    const all = [...this.earlier, this.draft?.transformed.result ?? []].flat();
    return {
      code: this.text,
      sites: all.flatMap(({ sites }) => sites),
      warnings: [...this.warnings, ...all.flatMap(({ warnings = [] }) => warnings)],
      helperImport: all.findLast(({ helperImport }) => helperImport)?.helperImport,
      reliances: all.findLast(({ reliances }) => reliances)?.reliances,
    };
  }

  /** One of ours can open the way for an earlier one, so each row of them is repeated until it settles. Anyone else's runs once. */
  private *inTurn(steps: readonly Step[]): Generator<Step> {
    const rows: Step[][] = [];
    for (const [index, step] of steps.entries())
      if (step.foreign || steps[index - 1]?.foreign || !rows.at(-1)?.push(step)) rows.push([step]);
    for (const row of rows) {
      const scheduler = new Scheduler(row);
      for (const round of scheduler) {
        const before = this.text;
        yield* round;
        if (this.text !== before && row.length > 1 && !undoEachOther(row.map(({ name }) => name))) scheduler.retry(row);
      }
    }
  }

  private currentDraft(): Draft {
    return (this.draft ??= new Draft(this.text, this.settings, this.knowledge));
  }

  private call({ name, module, foreign }: Step): unknown {
    const [j, draft] = [(): JSCodeshift => foreign?.j ?? jscodeshift(), (): Draft => this.currentDraft()];
    const api: Api = {
      get j() {
        return j();
      },
      get jscodeshift() {
        return j();
      },
      get awaitshift() {
        return draft();
      },
      stats() {},
      report: (message) => void this.warnings.push(`${name}: ${String(message)}`),
    };
    return module({ path: this.settings.path, source: this.text.replace(/^\ufeff/, '') }, api, { ...foreign?.options });
  }

  private accept({ name }: Step, output: unknown): void {
    const { text, draft } = this;
    const drafted = draft?.transformed.result;
    if (typeof output !== 'string' || output === '') return;
    this.text = output === drafted?.code ? output : savedLike(text, output);
    if (this.text === (drafted?.code ?? text)) return;
    // The module has written a text of its own, so its one site is where that starts to differ.
    const position = positionsIn(text)(replacementBetween(text, this.text).start);
    this.earlier.push(...(drafted ? [drafted] : []), {
      code: this.text,
      sites: [{ transform: name, ...position, status: 'rewritten' }],
    });
    this.draft = undefined;
  }
}

/** A module gets no byte-order mark, and recast ends lines as the system does. */
function savedLike(original: string, output: string): string {
  const isWindows = original.includes('\r\n') && !/(?<!\r)\n/.test(original);
  return (original.startsWith('\ufeff') ? '\ufeff' : '') + (isWindows ? output.replace(/\r?\n/g, '\r\n') : output);
}
