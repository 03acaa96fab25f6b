// Copyright notice

import { get } from '../api.js';

export async function load() {
  try { await get(); } catch (error) { console.error(error); }
}
