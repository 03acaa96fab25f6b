// A file that a transform's new code imports: checked before anything changes, and created once a rewritten file imports it.
import { accessSync, constants, existsSync, mkdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { OptionError } from '../../engine/errors.js';
import type { Companion } from '../../engine/transform.js';
import { header, hunks } from '../diff.js';
import { describe } from '../failure.js';
import { readBytes } from '../files/disk.js';
import { decode } from '../files/encoding.js';
import { absolutePath, relativePath } from '../files/paths.js';
import { stageNew } from '../files/write.js';
import type { Outcome } from '../scheduling/outcomes.js';

export class CompanionFile {
  readonly path: string;
  readonly existed: boolean;
  private text: string | undefined;
  private isCreated = false;
  private createdFolder: string | undefined;

  /** `format` is the project's formatter, if the run uses it. */
  constructor(
    private readonly companion: Companion,
    private readonly format?: (text: string, path: string) => Promise<string>,
  ) {
    this.path = relativePath(companion.path);
    this.existed = existsSync(absolutePath(companion.path));
    const trouble = this.findTrouble();
    if (trouble) throw new OptionError(`${this.label} ${trouble}. Name another file.`);
  }

  /** How messages name it. */
  get label(): string {
    return `${this.companion.flag} ${this.companion.path}`;
  }

  /** Notes that `outcome` may import it. The first file to do so decides the module style where the extension does not. */
  async note({ helperImport, input }: Outcome): Promise<void> {
    if (!helperImport || !input || this.existed || this.text !== undefined) return;
    const text = this.companion.textFor?.(helperImport, decode(input).text);
    this.text = text && ((await this.format?.(text, this.path)) ?? text);
  }

  /** The new file as a report lists it. */
  get outcome(): Outcome | undefined {
    const { text } = this;
    return text === undefined
      ? undefined
      : { path: this.path, sites: [], output: Buffer.from(text), diff: header(this.path, true) + hunks('', text) };
  }

  create(): void {
    if (this.text === undefined || this.isCreated) return;
    try {
      this.createdFolder = mkdirSync(absolutePath(path.dirname(this.path)), { recursive: true });
      if (!existsSync(absolutePath(this.path))) stageNew(this.path, Buffer.from(this.text)).commit();
      this.isCreated = true;
    } catch (error) {
      this.removeFolders();
      throw new OptionError(`${this.label} cannot be written: ${describe(error)}.`);
    }
  }

  /** Undoes `create`. */
  remove(): void {
    if (!this.isCreated) return;
    rmSync(absolutePath(this.path), { force: true });
    this.isCreated = false;
    this.removeFolders();
  }

  private removeFolders(): void {
    try {
      for (
        let folder = absolutePath(path.dirname(this.path));
        this.createdFolder && folder.startsWith(this.createdFolder);
        folder = path.dirname(folder)
      )
        rmdirSync(folder);
    } catch {
      // Something else has been put there since.
    }
  }

  private findTrouble(): string | undefined {
    try {
      if (this.existed) return this.companion.whyUnfit(decode(readBytes(this.path)).text);
      if (!this.companion.textFor) return 'does not exist';
      let folder = absolutePath(path.dirname(this.path));
      while (!existsSync(folder)) folder = path.dirname(folder);
      if (!statSync(folder).isDirectory()) return `cannot be written: ${relativePath(folder)} is not a folder`;
      accessSync(folder, constants.W_OK);
      return undefined;
    } catch (error) {
      return `cannot be ${this.existed ? 'used' : 'written'}: ${describe(error)}`;
    }
  }
}
