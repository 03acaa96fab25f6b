async function open(id) {
  try {
    const reply = await fetch(id);
    if (reply.ok) {
      show({
        id,
        status: reply.status,
        type: reply.type,
      });
    } else {
      warn(id);
      hide(id);
    }
    done(id);
  } catch (error) {
    report(error);
  }
}
