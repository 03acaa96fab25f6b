import { runTask } from './task.js';

export = runTask;
