async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch (error) {
    console.error('not copied', error);
  }
}
