// Gives each file its context, and keeps what they share.
import type { Host } from './host.js';
import { type Package, Packages } from './packages.js';
import { ProjectFile, type Reader, slashed } from './project-file.js';
import { Project } from './project.js';
import { oldSetting, type OldSettings } from './syntax-level.js';
import { Trees } from './trees.js';
import { Tsconfigs } from './tsconfigs.js';

export class ProjectReader implements Reader {
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
  /** What the user should know about the projects that were read. */
  readonly warnings: string[] = [];
  private readonly settings = new Map<Package | undefined, OldSettings>();
  private readonly projects = new Map<string, Project>();
  private readonly files = new Map<Project, Map<string, ProjectFile>>();

  /** `isClosed` says that no code outside the project calls into it. `trees` may be those of an earlier reader, which is then of no more use. */
  constructor(
    readonly host: Host,
    readonly isClosed: boolean,
    readonly trees = new Trees(host.memory),
  ) {
    const caution = (file: string, trouble: string): unknown =>
      this.warnings.push(`${slashed(host.cwd, file)}: ${trouble}`);
    this.packages = new Packages(host, caution);
    this.tsconfigs = new Tsconfigs(host, caution);
    trees.dropPaths();
  }

  /** `project` is the one that leads to the absolute path `file`; by default, the one around it. */
  projectContextOf(file: string, project = this.projectOf(file)): ProjectFile {
    const files = this.files.get(project) ?? new Map<string, ProjectFile>();
    let known = files.get(file);
    if (!known) this.files.set(project, files.set(file, (known = new ProjectFile(file, project, this))));
    return known;
  }

  oldSettings(own: Package | undefined): OldSettings {
    const known = this.settings.get(own) ?? {
      2015: oldSetting(2015, own, this.host),
      2017: oldSetting(2017, own, this.host),
    };
    this.settings.set(own, known);
    return known;
  }

  private projectOf(file: string): Project {
    const root = this.packages.rootOf(file);
    const project =
      this.projects.get(root) ??
      new Project(root, this.host, this.packages, this.tsconfigs, (text) => this.warnings.push(text));
    this.projects.set(root, project);
    return project;
  }
}
