// Copyright notice

import { get } from '../api.js';
import { tryCatch } from '../../lib/try-catch.js';

export async function load() {
  const [error] = await tryCatch(() => get());
  if (error) {
    console.error(error);
  }
}
