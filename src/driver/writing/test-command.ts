// Runs the user's `--verify` command.
import { spawn, type ChildProcess } from 'node:child_process';
import { workingFolder } from '../files/paths.js';
import { caution, warn } from '../messages.js';

const KEPT_CHARACTERS = 4000;
const KEPT_LINES = 30;
/** How long the first run may take before the user is told. Later runs get three times what it took, and a little more. */
const FIRST_PATIENCE_SECONDS = 120;

export class TestCommand {
  private child: ChildProcess | undefined;
  private runs = 0;
  private firstSeconds: number | undefined;

  constructor(private readonly command: string) {}

  /** Gives the end of the output if the command fails, and nothing if it passes. `state` says what is on the disk. */
  async failure(state: string): Promise<string | undefined> {
    warn(`verify: run ${++this.runs}, ${state}`);
    const started = performance.now();
    const patience = this.firstSeconds === undefined ? FIRST_PATIENCE_SECONDS : Math.ceil(3 * this.firstSeconds + 5);
    const first = this.firstSeconds === undefined ? '' : `; the first run took ${this.firstSeconds.toFixed(1)} s`;
    const timer = setTimeout(
      () =>
        caution(
          `the --verify command has run for ${patience} s${first}. If it hangs or watches, press Ctrl-C, which restores every file`,
        ),
      patience * 1000,
    );
    const { passes, output } = await this.start().finally(() => clearTimeout(timer));
    this.firstSeconds ??= (performance.now() - started) / 1000;
    warn(`verify: ${passes ? 'passed' : 'failed'}`);
    return passes
      ? undefined
      : output
          .trim()
          .replaceAll('\t', '  ')
          .split(/\r\n?|\n/)
          .slice(-KEPT_LINES)
          .join('\n');
  }

  /** Ends the command, with all that it started. */
  stop(): void {
    const pid = this.child?.pid;
    try {
      if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid);
    } catch {
      // It has just ended by itself.
    }
  }

  private start(): Promise<{ passes: boolean; output: string }> {
    return new Promise((resolve, reject) => {
      // In a group of its own, so that an interrupt can end all that it started.
      const child = spawn(this.command, {
        cwd: workingFolder(),
        shell: true,
        detached: process.platform !== 'win32',
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      this.child = child;
      let output = '';
      for (const stream of [child.stdout, child.stderr])
        stream.setEncoding('utf8').on('data', (chunk: string) => (output = (output + chunk).slice(-KEPT_CHARACTERS)));
      child.on('error', reject);
      child.on('exit', (status) => {
        this.child = undefined;
        // A server that the tests left running may hold the pipes open for good.
        const timer = setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), 200);
        child.on('close', () => {
          clearTimeout(timer);
          resolve({ passes: status === 0, output });
        });
      });
    });
  }
}
