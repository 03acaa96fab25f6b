const state = { isSaving: false };

async function main() {
  try {
    const label = 'draft';
    state.isSaving = true;
    const saved = await op('save', label);
    if (flip('publish')) await op('publish', saved);
  } catch (error) {
    fx(error);
  } finally {
    state.isSaving = false;
  }
}
